using Capflow.Generator.Bus;
using Capflow.Generator.Logic;
using Capflow.Generator.Output;
using Capflow.Generator.Planning;
using Capflow.Generator.Verilog;

namespace Capflow.Generator.Formal;

/// <summary>The rules of a core's ports and of its bus as properties, and a script that proves them.</summary>
internal sealed class FormalWriter(Plan plan, Scope top, AxiLiteWriter? bus)
{
    private string Name => $"{plan.Name}_formal";

    private string Begins => NameInTop("begins");

    private string Commit => NameInTop("commit");

    public GeneratedFile Properties()
    {
        var nets = TemplatePort.AllOf(plan.Ports, "formal/core", []);
        var core = Templates.Render("formal/core", new
        {
            Name,
            top = plan.Name,
            ports = nets.Values.Where(port => port.Name is not ("clk" or "rst")).ToList(),
            results = plan.Ports.Results.Select(result => nets[result.Net]).ToList(),
            writes = plan.Ports.Vectors.Select(pins => pins.Write).OfType<Net>().Select(net => nets[net]).ToList(),
            matrix = plan.Ports.Matrix is not { } pins ? null : new
            {
                Valid = nets[pins.Valid],
                Ready = nets[pins.Ready],
                pins.Matrix.Rows,
                pins.Matrix.Columns,
                RowBits = Expr.Counting(pins.Matrix.Rows).Width,
                ColumnBits = Expr.Counting(pins.Matrix.Columns).Width,
            },
            plan.StartCycles,
            plan.CyclesPerIteration,
            plan.Options.MaxIterations,
            iterationBits = plan.Ports.Iterations.Width,
            idleCycles = Patience.ForIdle(plan),
            stallBits = int.Log2(Patience.ForIdle(plan)) + 1,
            cycleBits = long.Log2(plan.CyclesFor(1)) + 1,
            Begins,
            Commit,
        });
        var wrapper = bus is null ? null : Templates.Render("formal/axi_lite", new
        {
            Name,
            wrapper = bus.ModuleName,
            addressBits = bus.Map.IndexBits + 2,
            matrix = plan.Ports.Matrix is { } matrix
                ? new { Valid = bus.Nets[matrix.Valid], Ready = bus.Nets[matrix.Ready] }
                : null,
        });
        return VerilogWriter.File(Name, Templates.Render("formal/properties", new { Name, core, wrapper })) with
        {
            Name = $"{Name}.sv",
        };
    }

    /// <param name="sources">The core and its wrapper.</param>
    public GeneratedFile Script(IEnumerable<GeneratedFile> sources) =>
        GeneratedFile.Tidy($"{Name}.sh", Templates.Render("formal/script", new
        {
            Provenance.Notice,
            Name,
            sources = string.Join(' ', sources.Select(file => file.Name)),
            watched = $"{plan.Name}/w:{Begins} {plan.Name}/w:{Commit}",
            cuts = string.Join(' ', Verdicts().Select(net => $"{plan.Name}/w:{top.Print(net)}")),
            bus = bus is null ? null : new
            {
                Cuts = InWrapper(plan.Ports.Results.Select(result => result.Net)
                    .Concat(plan.Ports.Vectors.Select(pins => pins.Data))),
                Watched = InWrapper(
                    [Net.Reset, plan.Ports.Start, plan.Ports.Busy, plan.Ports.Matrix?.Valid, plan.Ports.Matrix?.Ready]),
            },
        }));

    private IEnumerable<Statement> Statements => plan.Top.Paragraphs.SelectMany(paragraph => paragraph.Statements);

    // The controller's outputs, which may have had to give way to a signal of the same name.
    private string NameInTop(string pin)
    {
        var control = Statements.OfType<Instance>().Single(instance => instance.Module.Name == $"{plan.Name}_control");
        return top.Print(control.Connections[control.Module.Pins.Select(own => own.Net.Name).ToList().IndexOf(pin)]);
    }

    private string InWrapper(IEnumerable<Net?> nets) =>
        string.Join(' ', nets.OfType<Net>().Select(net => $"{bus!.ModuleName}/w:{bus.Nets[net]}"));

    // All that the control logic and the scalar ports see of the arithmetic.
    private IEnumerable<Net> Verdicts()
    {
        HashSet<string> names = [.. plan.Circuit.Requirements
            .Append(plan.Circuit.Residual)
            .Concat(plan.Ports.Results.Select(result => result.Readout.Signal))
            .Select(signal => signal.Name)];
        return Statements
            .Where(statement => statement is not Wire { Value: Constant })
            .SelectMany(statement => statement.Targets)
            .OfType<Net>()
            .Where(net => net.IsSignal && names.Contains(net.Name))
            .Distinct();
    }
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;
using Capflow.Generator.Output;
using Capflow.Generator.Planning;
using Capflow.Generator.Verilog;

namespace Capflow.Generator.Bus;

/// <summary>The AXI4-Lite wrapper round a core, and the C header that goes with it.</summary>
internal sealed class AxiLiteWriter(Plan plan)
{
    private readonly RegisterMap _map = new(plan);

    public string ModuleName => $"{plan.Name}_axil";

    public string HeaderName => $"{plan.Name}.h";

    public IReadOnlyList<Register> Registers => _map.All;

    public GeneratedFile Wrapper()
    {
        var ports = TemplatePort.AllOf(plan.Ports, "bus/axi_lite", Registers.Select(r => r.Name).Append(ModuleName));
        string? Text(Expr? value) =>
            value is null ? null : Scope.Print(value, net => ports.GetValueOrDefault(net)?.Local ?? net.Name);
        var registers = Registers.Select(register => new
        {
            register.Name,
            register.PaddedName,
            register.Address,
            register.Access,
            register.Meaning,
            register.Index,
            register.Allowed,
            register.IsWide,
            register.IsReadOnlyWhileIdle,
            Value = Text(register.Value),
            Target = register.Target is null ? null : ports[register.Target],
            Strobe = Text(register.Strobe),
        }).ToList();
        return VerilogWriter.File(ModuleName, Templates.Render("bus/axi_lite", new
        {
            name = ModuleName,
            top = plan.Name,
            _map.IndexBits,
            registers,
            writable = registers.FindAll(register => register.Allowed is not null),
            ports = ports.Values.Where(port => port.Name is not ("clk" or "rst")).ToList(),
            ready = Text(plan.Ports.Matrix?.Ready),
        }));
    }

    public string Header()
    {
        object Number(Net port, FixedFormat format, VectorPort? vector = null) => new
        {
            Macro = _map.NameOf(port),
            Name = _map.NameOf(port).ToLowerInvariant(),
            Type = format.Signed ? "int64_t" : "uint64_t",
            format.FractionBits,
            vector?.Signal.Length,
            vector?.IsRead,
            vector?.IsWritten,
        };

        var ports = plan.Ports;
        var outputs = ports.Results.Where(result => result.Readout.Role == ScalarRole.Output)
            .Select(result => Number(result.Net, result.Net.Format))
            .ToList();
        var inputs = ports.Inputs.Select(input => Number(input.Net, input.Net.Format)).ToList();
        var vectors = ports.Vectors.Select(pins => Number(pins.Address, (pins.Data ?? pins.WriteData!).Format, pins.Port)).ToList();
        var matrix = ports.Matrix?.Data is { } data ? Number(data, data.Format) : null;
        return Templates.Render("bus/header", new
        {
            Provenance.Notice,
            plan.Name,
            macro = plan.Name.ToUpperInvariant(),
            Registers,
            plan.Circuit.Size.Rows,
            plan.Circuit.Size.Columns,
            boundBits = ports.Results.FirstOrDefault(r => r.Readout.Role == ScalarRole.Lower).Net?.Format.FractionBits,
            plan.Circuit.IsCertified,
            outputs,
            inputs,
            vectors,
            matrix,
            numbers = outputs.Concat(inputs).Concat(vectors).Append(matrix).OfType<object>().ToList(),
            isStochastic = ports.Matrix?.Matrix.Table.Stochastic ?? false,
        });
    }
}

using Capflow.Generator.Output;
using Capflow.Generator.Planning;
using Capflow.Generator.Verilog;

namespace Capflow.Generator.Synthesis;

/// <summary>A top module of three pins that keeps all of a core alive, since its ports outnumber a package's.</summary>
internal sealed class Harness
{
    // With the previous stage's bit, these fill one four-input LUT.
    private const int OutputsPerStage = 3;

    public Harness(Plan plan)
    {
        Top = $"{plan.Name}_harness";
        var inputs = plan.Ports.All.Where(port => port.IsInput && port.Name != "clk").ToList();
        var outputs = plan.Ports.All.Where(port => !port.IsInput).ToList();
        var outputBits = outputs.Sum(port => port.Width);
        var stages = (outputBits + OutputsPerStage - 1) / OutputsPerStage;
        var text = Templates.Render("harness", new
        {
            Top,
            Core = plan.Name,
            InputBits = inputs.Sum(port => port.Width),
            OutputBits = outputBits,
            stages,
            Padding = stages * OutputsPerStage - outputBits,
            Connections = Slices(inputs, "driven").Concat(Slices(outputs, "seen")).ToList(),
        });
        File = VerilogWriter.File(Top, text);
    }

    public string Top { get; }

    public GeneratedFile File { get; }

    private static IEnumerable<object> Slices(List<Port> ports, string bus)
    {
        var low = 0;
        foreach (var port in ports)
        {
            yield return new { port.Name, Slice = $"{bus}[{low + port.Width - 1}:{low}]" };
            low += port.Width;
        }
    }
}

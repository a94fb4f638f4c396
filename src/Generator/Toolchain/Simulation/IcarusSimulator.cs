using Capflow.Generator.Tools;

namespace Capflow.Generator.Simulation;

/// <summary>Starts at once and knows X, but is slow over a long run.</summary>
internal sealed class IcarusSimulator : Simulator
{
    private const string Compiled = "sim.vvp";

    public override string Name => "Icarus";

    public override async Task<(Tool Program, string[] Arguments)> BuildAsync(
        ToolRunner runner, Design design, CancellationToken cancellation)
    {
        string[] arguments = ["-g2005", "-s", design.Top, "-o", Compiled, .. design.Arguments];
        (await runner.RunAsync(Tool.Iverilog, arguments, cancellation)).EnsureSuccess();
        return (Tool.Vvp, ["-n", Compiled]);
    }
}

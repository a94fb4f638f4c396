using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emission;
using Capflow.Generator.Synthesis;
using Capflow.Reference;

namespace Capflow.Bench;

/// <summary>Time to a certified answer: a core that is placed and routed on the UP5K, beside one CPU core.</summary>
internal static class AnswerBenchmark
{
    private static readonly CoreOptions Options = new() { Tolerance = 1e-3, Lanes = 1 };

    public static async Task RunAsync()
    {
        Markdown.Header(
            "PAM channel", "cycles", "Fmax", "core", "CPU, momentum", "CPU, auto", "cycles of a parallel core");
        foreach (var size in (int[])[8, 16, 64])
        {
            var channel = StandardChannels.Pam(size, size, sigma: 0.85 / Math.Sqrt(size));
            var circuit = CapacityCircuit.For(channel, CircuitMethod.Momentum);
            var core = new Core(circuit, Options);
            var parallel = new Core(circuit, Options with { Lanes = null, Architecture = Architecture.Parallel });
            var iterations = (long)core.Emulate().Iterations;
            var synthesis = await new Synthesizer(core.Files, Target.Up5k).RunAsync();

            // These sizes are below the one at which the solver starts a second thread.
            string Cpu(SolverMethod method)
            {
                var options = new SolverOptions { Method = method, ToleranceBits = Options.Tolerance };
                return $"{Timing.WarmMilliseconds(() => CapacitySolver.Solve(channel, options)):0.000} ms";
            }

            Markdown.Row(
                $"{size}×{size}",
                $"{iterations * core.CyclesPerIteration:N0}",
                synthesis.Placement is { } placed ? $"{placed.FmaxMhz:0.0} MHz" : "does not fit",
                synthesis.SecondsFor(iterations * core.CyclesPerIteration) is { } seconds
                    ? $"{1000 * seconds:0.000} ms"
                    : "",
                Cpu(SolverMethod.Momentum),
                Cpu(SolverMethod.Auto),
                $"{iterations * parallel.CyclesPerIteration:N0}");
        }
    }
}

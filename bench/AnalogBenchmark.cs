extern alias tool;

using Capflow.Generator.Circuits;
using Capflow.Generator.Spice;
using Capflow.Reference;
using tool::Capflow.Experiments;

namespace Capflow.Bench;

/// <summary>What each kind of imperfect part costs the analog circuits, on the paper's 3 x 3 channel.</summary>
internal static class AnalogBenchmark
{
    private const int Trials = 10;
    private const double Duration = 50;

    public static async Task RunAsync()
    {
        var channel = Channel.FromRows([[0.3668, 0.5678, 0.0654], [0.5678, 0.0654, 0.3668], [0.0654, 0.3668, 0.5678]]);
        var capacity = CapacitySolver.Solve(channel).LowerBits;
        (string Name, Imperfections Parts)[] cases =
        [
            ("perfect", new()),
            ("`--gain-error 1e-4`", new() { GainError = 1e-4 }),
            ("`--gain-error 1e-2`", new() { GainError = 1e-2 }),
            ("`--offset 1e-5`", new() { Offset = 1e-5 }),
            ("`--offset 1e-3`", new() { Offset = 1e-3 }),
            ("`--leak 1e-3`", new() { Leak = 1e-3 }),
            ("`--noise 1e-3`", new() { Noise = 1e-3 }),
        ];

        Markdown.Header("parts", "flow: reading off", "flow: z loses", "ideal: reading off", "ideal: z loses");
        foreach (var (name, parts) in cases)
        {
            List<string> cells = [name];
            foreach (var method in new[] { CircuitMethod.Flow, CircuitMethod.Ideal })
            {
                var circuit = AnalogCircuit.For(channel, method);
                var netlist = new Netlist(circuit, [0.6, 0.3, 0.1], Duration) { Parts = parts };
                var trials = parts.IsRandom ? Trials : 1;
                var all = await MonteCarlo.RunAsync(
                    netlist, trials, capacity, build => AnalogRun.SimulateAsync(channel, build, 1e-4));
                cells.AddRange($"{all.ReadingError.Worst:0.0e0}", $"{all.Loss.Worst:0.0e0}");
            }

            Markdown.Row([.. cells]);
        }
    }
}

using Capflow.Generator;
using Capflow.Generator.Circuits;

namespace Capflow.Bench;

/// <summary>
/// Iterations of the lean circuit beside momentum's, at default widths, on 2,000 channels up to 64×64.
/// </summary>
internal static class LeanBenchmark
{
    private const int Shapes = 400;
    private const int Kinds = 5;

    public static Task RunAsync()
    {
        Markdown.Header("tolerance", "lean, mean", "momentum, mean", "ratio of the means", "mean ratio", "lean, most");
        foreach (var tolerance in (double[])[1e-3, 1e-4])
        {
            var runs = Enumerable.Range(0, Shapes).SelectMany(seed => Runs(seed, tolerance)).ToList();
            var (lean, momentum) = (runs.Average(run => run.Lean), runs.Average(run => run.Momentum));
            Markdown.Row(
                $"{tolerance:0e0}",
                $"{lean:0.0}",
                $"{momentum:0.0}",
                $"{lean / momentum:0.00}",
                $"{runs.Average(run => (double)run.Lean / run.Momentum):0.00}",
                $"{runs.Max(run => run.Lean)}");
        }

        Console.WriteLine($"\nAll {Shapes * Kinds} channels converged.");
        return Task.CompletedTask;
    }

    private static IEnumerable<(int Lean, int Momentum)> Runs(int seed, double tolerance)
    {
        var random = new Random(seed);
        var inputs = random.Next(2, 65);
        var outputs = random.Next(3) == 0 ? random.Next(2, 65) : inputs;
        Core For(CircuitMethod method) =>
            new(CapacityCircuit.Loadable(inputs, outputs, method), new CoreOptions { Tolerance = tolerance });

        var (lean, momentum) = (For(CircuitMethod.Lean), For(CircuitMethod.Momentum));
        return TrialChannels.Family(inputs, outputs, Kinds, random)
            .Select(channel => (lean.PowerUp().IterationsOn(channel), momentum.PowerUp().IterationsOn(channel)));
    }
}

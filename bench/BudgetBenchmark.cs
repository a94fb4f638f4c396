using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Reference;

namespace Capflow.Bench;

/// <summary>Iterations of the lean circuit with quadratic costs, over those that it takes with none.</summary>
internal static class BudgetBenchmark
{
    private const int Shapes = 120;

    public static Task RunAsync()
    {
        Markdown.Header("tolerance", "budget, of the dearest cost", "converged", "ratio of the means", "mean ratio");
        foreach (var tolerance in (double[])[1e-3, 1e-4])
        {
            Row(tolerance, 0.1, 1);
            Row(tolerance, 1.0 / 128, 0.1);
        }

        return Task.CompletedTask;
    }

    private static void Row(double tolerance, double least, double most)
    {
        var (random, options) = (new Random(1), new CoreOptions { Tolerance = tolerance });
        List<(double Priced, double Free)> runs = [];
        for (var shape = 0; shape < Shapes; shape++)
        {
            var size = random.Next(2, 33);
            var costs = Enumerable.Range(0, size).Select(input => Math.Pow(input / (size - 1.0), 2));
            var budget = new CostBudget(costs, least * Math.Pow(most / least, random.NextDouble()));
            var priced = new Core(
                CapacityCircuit.OfSize(size, size, new CapacityOptions { Budget = budget }), options);
            var free = new Core(CapacityCircuit.Loadable(size, size, CircuitMethod.Lean), options);
            foreach (var channel in TrialChannels.Family(size, size, 5, random))
            {
                var run = priced.With(CapacityCircuit.MatrixName, CapacityCircuit.RowsOf(channel)).Emulate();
                if (run.Converged)
                    runs.Add((run.Iterations, free.PowerUp().IterationsOn(channel)));
            }
        }

        Markdown.Row(
            $"{tolerance:0e0}",
            $"{least:G2} to {most}",
            $"{runs.Count} of {5 * Shapes}",
            $"{runs.Sum(run => run.Priced) / runs.Sum(run => run.Free):0.00}",
            $"{runs.Average(run => run.Priced / run.Free):0.00}");
    }
}

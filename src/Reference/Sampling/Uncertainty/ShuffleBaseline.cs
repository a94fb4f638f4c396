namespace Capflow.Reference;

/// <summary>What the same observations show once their outputs owe nothing to their inputs.</summary>
public sealed class ShuffleBaseline
{
    // A shuffle is solved to this share of the data's capacity.
    private const double Precision = 1e-6;

    private const double LeastToleranceBits = 1e-11;

    private ShuffleBaseline(int shuffles, double meanBits, double pValue) =>
        (Shuffles, MeanBits, PValue) = (shuffles, meanBits, pValue);

    /// <summary>How many shuffles were solved.</summary>
    public int Shuffles { get; }

    /// <summary>Their mean capacity, which is all sampling error.</summary>
    public double MeanBits { get; }

    /// <summary>The share of the shuffles, with the data counted as one, that reach the data's capacity.</summary>
    public double PValue { get; }

    internal static ShuffleBaseline Measure(
        Channel channel, int shuffles, CostBudget? budget, Action<int>? onProgress, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shuffles);
        var tallied = CapacitySolver.Solve(channel, new() { Budget = budget }, cancellation);
        var options = new SolverOptions
        {
            Budget = budget?.Restrict(channel.ObservedInputs),
            ToleranceBits = Math.Max(Precision * tallied.UpperBits, LeastToleranceBits),
        };

        var (shuffler, sum, reached) = (new Shuffler(CountTable.Of(channel)), 0.0, 0);
        for (var done = 0; done < shuffles; done++)
        {
            onProgress?.Invoke(done);
            var shuffled = CapacitySolver.Solve(shuffler.Next(), options, cancellation);
            sum += shuffled.LowerBits;

            // Small tables often tie, and a tie must count.
            reached += shuffled.UpperBits >= tallied.LowerBits ? 1 : 0;
        }

        return new(shuffles, sum / shuffles, (reached + 1.0) / (shuffles + 1.0));
    }
}

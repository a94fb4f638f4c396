namespace Capflow.Reference;

/// <summary>
/// What counts or samples say about the channel that produced them. The observations are taken to be independent, and
/// the channel not to change. The same counts always give the same numbers.
/// </summary>
public static class SamplingError
{
    internal const double DefaultConfidence = 0.95;

    /// <summary>A confidence interval for the capacity of the observed inputs.</summary>
    /// <param name="channel">One that has <see cref="Channel.Observations"/>.</param>
    /// <param name="confidence">How often such an interval holds the true capacity; between 0 and 1.</param>
    /// <param name="budget">A limit on the mean cost of the input.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ArgumentException">The channel has no counts, or an argument does not suit it.</exception>
    public static CapacityBounds Interval(
        Channel channel,
        double confidence = DefaultConfidence,
        CostBudget? budget = null,
        CancellationToken cancellation = default)
    {
        var tallied = CapacitySolver.Solve(channel, new() { Budget = budget }, cancellation);
        return new IntervalSearch(channel, confidence, budget, cancellation).Around(tallied);
    }

    /// <summary>Solves shuffles of the observations, to show what capacity sampling error alone would give.</summary>
    /// <param name="channel">One that has <see cref="Channel.Observations"/>.</param>
    /// <param name="shuffles">How many. The p-value is at least 1 / (shuffles + 1).</param>
    /// <param name="budget">A limit on the mean cost of the input.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ArgumentException">The channel has no counts, or an argument does not suit it.</exception>
    public static ShuffleBaseline Shuffle(
        Channel channel, int shuffles, CostBudget? budget = null, CancellationToken cancellation = default) =>
        ShuffleBaseline.Measure(channel, shuffles, budget, onProgress: null, cancellation);

    /// <summary>
    /// About how many bits the tallied capacity may be off, from one pass over the counts and without solving: the
    /// margin and the upward bias of the information when all observed inputs are equally likely.
    /// </summary>
    internal static double RoughBits(Channel channel)
    {
        var table = CountTable.Of(channel);
        var margin = new UpperEnd(table, new ErrorMargin(DefaultConfidence))
            .MarginAt(Spending.Unlimited(table.Inputs).Interior());
        var bias = table.Rows.Average(row => (row.Outputs.Length - 1) / (2 * row.Total)) * (1 - 1.0 / table.Inputs);
        return (margin + bias) / Math.Log(2);
    }
}

namespace Capflow.Reference;

/// <summary>A limit on the mean cost of a channel's input: Σ z_i cost_i ≤ budget.</summary>
public sealed class CostBudget
{
    /// <summary>Differences of such costs cannot overflow.</summary>
    internal const double LargestCost = 1e300;

    /// <summary>Copies one cost per input. Costs may be negative.</summary>
    /// <exception cref="ArgumentException">
    /// There are no costs, a number is not finite, a cost is beyond ±1e300, or the budget is below every cost.
    /// </exception>
    public CostBudget(IEnumerable<double> costs, double budget)
    {
        (Costs, Budget) = ([.. costs], budget);
        if (Costs.Count == 0 || !Costs.All(cost => Math.Abs(cost) <= LargestCost))
            throw new ArgumentException("Each input needs a cost between -1e300 and 1e300.", nameof(costs));
        if (!double.IsFinite(budget) || budget < Costs.Min())
            throw new ArgumentException("The budget must be finite and cover the cheapest input.", nameof(budget));
    }

    /// <summary>The cost of each input.</summary>
    public IReadOnlyList<double> Costs { get; }

    /// <summary>The most that the input may cost on average.</summary>
    public double Budget { get; }

    /// <summary>What an input distribution costs on average.</summary>
    public double MeanCost(IEnumerable<double> distribution) => Costs.Zip(distribution, (cost, z) => cost * z).Sum();

    /// <summary>The same budget for these inputs alone.</summary>
    internal CostBudget Restrict(int[] inputs) => new(inputs.Select(input => Costs[input]), Budget);

    /// <summary>The cost of the cheapest input that can take part in a solution.</summary>
    internal static double LeastCost(Channel channel, IReadOnlyList<double> costs) =>
        channel.ObservedInputs.Min(input => costs[input]);
}

namespace Capflow.Reference;

/// <summary>The capacity within one budget.</summary>
internal sealed record CurvePoint(double Budget, CapacityResult Capacity);

/// <summary>Capacity as a function of the budget, over the range in which it rises.</summary>
internal static class CostCurve
{
    public const int Points = 33;

    /// <summary>
    /// Solves at budgets from the least cost to the mean cost of an optimum without a budget. They are spaced as the
    /// squares are, because the curve is steepest at its start.
    /// </summary>
    public static IEnumerable<CurvePoint> Trace(
        Channel channel, IReadOnlyList<double> costs, SolverOptions options, CancellationToken cancellation)
    {
        var least = CostBudget.LeastCost(channel, costs);
        var unlimited = CapacitySolver.Solve(channel, options with { Budget = null }, cancellation);
        var range = costs.Zip(unlimited.Distribution, (cost, z) => (cost - least) * z).Sum();

        var budgets = Enumerable.Range(0, Points).Select(k => least + range * Math.Pow(k / (Points - 1.0), 2));
        foreach (var budget in budgets.Distinct())
            yield return new(
                budget, CapacitySolver.Solve(channel, options with { Budget = new(costs, budget) }, cancellation));
    }
}

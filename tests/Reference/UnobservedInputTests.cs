using Capflow.Reference;

namespace Capflow.Tests.Reference;

public sealed class UnobservedInputTests
{
    private static readonly Channel WithGap = Channel.FromCounts([[5, 1], [0, 0], [2, 7]]);
    private static readonly Channel WithoutGap = Channel.FromCounts([[5, 1], [2, 7]]);

    [Fact]
    public void An_unobserved_input_keeps_its_place_and_holds_the_mean_row()
    {
        Assert.Equal([1], WithGap.UnobservedInputs);
        Assert.Equal([6, 0, 9], WithGap.Observations);
        Assert.Equal((5.0 / 6 + 2.0 / 9) / 2, WithGap[1, 0], 1e-15);
        Assert.Equal((0, 7), (WithGap.CountOf(1, 0), WithGap.CountOf(2, 1)));
    }

    [Fact]
    public void Counts_need_one_observation() =>
        Assert.Throws<ArgumentException>(() => Channel.FromCounts([[0, 0], [0, 0]]));

    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.Flow)]
    [InlineData(SolverMethod.Ideal)]
    [InlineData(SolverMethod.BlahutArimoto)]
    [InlineData(SolverMethod.Momentum)]
    public void Every_method_gives_it_no_weight(SolverMethod method)
    {
        var options = new SolverOptions { Method = method };

        var (result, expected) = (CapacitySolver.Solve(WithGap, options), CapacitySolver.Solve(WithoutGap, options));

        Assert.Equal([expected.Distribution[0], 0, expected.Distribution[1]], result.Distribution);
        Assert.Equal(expected.LowerBits, result.LowerBits);
    }

    [Fact]
    public void A_budget_cannot_be_met_by_using_it()
    {
        double[] costs = [1, 0, 3];

        var result = CapacitySolver.Solve(WithGap, new() { Budget = new(costs, 1.2) });

        Assert.Equal([0.9, 0, 0.1], result.Distribution, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(1, CostCurve.Trace(WithGap, costs, new(), default).First().Budget);
        Assert.Throws<ArgumentException>(() => CapacitySolver.Solve(WithGap, new() { Budget = new(costs, 0.5) }));
    }
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Circuits;

/// <summary>The lean circuit with a cost budget, in the emulator.</summary>
public sealed class BudgetTests
{
    private static readonly CoreOptions Options = new() { Tolerance = 1e-3 };
    private static readonly Channel Pam = StandardChannels.Pam(6, 8, sigma: 0.2);

    [Fact]
    public void Two_hundred_channels_converge_within_budget_in_few_more_iterations()
    {
        var (random, priced, free) = (new Random(3), 0, 0);
        for (var shape = 0; shape < 40; shape++)
        {
            var size = random.Next(2, 17);
            var budget = new CostBudget(Quadratic(size, 1), 0.1 + 0.9 * Math.Pow(random.NextDouble(), 2));
            var core = new Core(CapacityCircuit.OfSize(size, size, new CapacityOptions { Budget = budget }), Options);
            var plain = new Core(CapacityCircuit.Loadable(size, size, CircuitMethod.Lean), Options);
            foreach (var channel in TrialChannels.Family(size, size, 5, random))
            {
                var run = core.With("p", CapacityCircuit.RowsOf(channel)).Emulate();
                var reference = CapacitySolver.Solve(channel, new SolverOptions { Budget = budget }).LowerBits;

                // The interval is for the rounded matrix.
                Assert.True(run.Converged && budget.MeanCost(run.Distribution) <= budget.Budget);
                Assert.InRange(reference, run.Lower - 3e-4, run.Upper + 3e-4);
                priced += run.Iterations;
                free += plain.With("p", CapacityCircuit.RowsOf(channel)).Emulate().Iterations;
            }
        }

        Assert.InRange(priced, 1, 2.5 * free);
    }

    [Fact]
    public void The_bounds_hold_at_every_iteration_for_any_formats_costs_and_budget_on_the_port()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var channel = RandomCore.AwkwardChannel(random, maxSize: 5);
            var (unit, origin) = (Math.Pow(10, random.Next(-6, 7)), random.Next(-2, 3));
            double[] costs =
                [.. Enumerable.Range(0, channel.Inputs).Select(_ => unit * (origin + random.NextDouble()))];
            var span = costs.Length == 1 ? Math.Abs(costs[0]) : costs.Max() - costs.Min();
            var budget = new CostBudget(costs, costs.Min() + span * (0.01 + random.NextDouble()));
            var circuit = CapacityCircuit.For(
                channel, new CapacityOptions { Budget = budget, Controls = seed % 2 == 0 });
            var bits = random.Next(Formats.MinBits, Formats.MaxBits + 1);
            var formats = Formats.Of(
                circuit, s => seed % 3 == 0 || s.Name is "cost" or "c" or "price_base" ? bits : 24);
            var emulator = new Emulator(new Datapath(circuit, formats), new StopRule(0, 80));
            if (circuit.Inputs.FirstOrDefault(input => input.Name == "budget") is { } port)
            {
                var format = emulator.Datapath[port].Format;
                var word = format.Quantize(costs.Min() + span * (0.01 + random.NextDouble()), default, out _);
                emulator.Write(port, [word]);
                budget = word == 0 ? budget : new CostBudget(costs, format.ToReal(word));
            }

            var capacity = CapacitySolver.Solve(channel, new SolverOptions { Budget = budget }).LowerBits;
            emulator.Run(_ =>
            {
                var (lower, upper, _, _, z) = emulator.Result;
                Assert.True(upper >= capacity - 1e-12, $"Seed {seed}: {capacity} beats {upper}.");
                Assert.True(lower <= Information.MutualBits(channel, [.. z]) + 1e-12, $"Seed {seed}");
                Assert.True(lower == 0 || budget.MeanCost(z) <= budget.Budget, $"Seed {seed} overspends.");
            });
        }
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(3e7, 5e7)]
    [InlineData(2, -40)]
    public void The_units_of_the_costs_change_nothing(double unit, double origin)
    {
        RunResult Run(double scale, double shift)
        {
            var budget = new CostBudget(Quadratic(6, scale).Select(cost => cost + shift), 0.21 * scale + shift);
            return new Core(CapacityCircuit.For(Pam, new CapacityOptions { Budget = budget, Controls = true }))
                .Emulate();
        }

        var (plain, scaled) = (Run(1, 0), Run(unit, origin));

        // The port's own rounding differs with the unit.
        Assert.True(scaled.Converged);
        Assert.Equal(plain.Distribution, scaled.Distribution, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void A_budget_too_near_the_cheapest_cost_is_refused_with_one_that_works()
    {
        Core At(double budget) =>
            new(CapacityCircuit.For(Pam, new CapacityOptions { Budget = new(Quadratic(6, 128), budget) }), Options);

        Assert.EndsWith("the least that works is 1.", Assert.Throws<GeneratorException>(() => At(0)).Message);
        Assert.True(At(1).Emulate().Converged);
    }

    [Fact]
    public void Budgets_on_the_port_converge_far_from_the_one_built_in()
    {
        var options = new CapacityOptions { Budget = new(Quadratic(12, 50), 45), Controls = true };
        var core = new Core(CapacityCircuit.OfSize(12, 12, options), Options).PowerUp();
        var random = new Random(2);

        foreach (var channel in TrialChannels.Family(12, 12, 100, random))
        {
            var budget = new CostBudget(options.Budget.Costs, random.Next(3, 51));
            var run = core.Write("p", CapacityCircuit.RowsOf(channel)).Write("budget", budget.Budget).Run();
            Assert.True(run.Converged && budget.MeanCost(run.Distribution) <= budget.Budget);
        }
    }

    [Fact]
    public void On_the_port_a_budget_that_cannot_be_met_ends_the_run_unconverged()
    {
        var budget = new CostBudget(Quadratic(6, 1).Select(cost => cost + 1), 1.5);
        var core = new Core(
            CapacityCircuit.For(Pam, new CapacityOptions { Budget = budget, Controls = true }), Options);

        var run = core.With("budget", 1).With("iteration_limit", 500).Emulate();

        Assert.Equal((0, false, 500), (run.Lower, run.Converged, run.Iterations));
    }

    private static IEnumerable<double> Quadratic(int size, double dearest) =>
        Enumerable.Range(0, size).Select(input => dearest * Math.Pow(input / (size - 1.0), 2));
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Cost;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Sizing;
using Capflow.Generator.Synthesis;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Costing;

public sealed class CostModelTests
{
    private static readonly Circuit Loadable = CapacityCircuit.Loadable(8, 8);

    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void Wider_words_cost_more(int? lanes)
    {
        int[] widths = [6, 10, 14, 18, 22];
        var costs = widths.Select(bits => Estimate(Loadable, Formats.Uniform(Loadable, bits), lanes)).ToList();

        Assert.All(costs.Zip(costs.Skip(1)), pair =>
            Assert.True(pair.First.Luts < pair.Second.Luts && pair.First.FlipFlops < pair.Second.FlipFlops, $"{pair}"));
    }

    [Fact]
    public void More_lanes_cost_more_and_a_parallel_core_costs_most()
    {
        int?[] lanes = [1, 2, 4, 8, null];
        var luts = lanes.Select(count => Estimate(Loadable, Formats.Uniform(Loadable, 12), count).Luts).ToList();

        Assert.Equal(luts.Distinct().Order(), luts);
    }

    [Theory]
    [InlineData("z")]
    [InlineData("p")]
    [InlineData("q")]
    [InlineData("log_q")]
    [InlineData("step")]
    [InlineData("scale")]
    public void Narrowing_one_signal_saves_luts(string name)
    {
        var wide = Formats.Uniform(Loadable, 12);
        var narrow = wide with { FractionBits = wide.FractionBits.SetItem(name, 8) };

        Assert.True(Estimate(Loadable, narrow).Luts < Estimate(Loadable, wide).Luts);
    }

    [Fact]
    public void A_smaller_table_trades_ram_for_multipliers()
    {
        var formats = Formats.Uniform(Loadable, 16);
        var large = Estimate(Loadable, formats, useDsps: true);
        var small = Estimate(Loadable, formats with { TableBits = formats.TableBits.Add("log_q", 3) }, useDsps: true);

        Assert.True(small.BlockRams < large.BlockRams && small.Dsps > large.Dsps, $"{small} against {large}");
    }

    [Fact]
    public void Dsps_take_the_place_of_luts_only_when_they_are_allowed()
    {
        var formats = Formats.Uniform(Loadable, 12);
        var (without, with) = (Estimate(Loadable, formats), Estimate(Loadable, formats, useDsps: true));

        Assert.Equal(0, without.Dsps);
        Assert.True(with.Dsps > 0 && with.Luts < without.Luts);
    }

    [Theory]
    [InlineData(Architecture.Parallel)]
    [InlineData(Architecture.Folded)]
    internal void Any_graph_has_a_cost(Architecture architecture)
    {
        for (var seed = 1; seed <= 20; seed++)
        {
            var core = RandomGraph.WithPorts(seed, new CoreOptions { Architecture = architecture });
            var cost = CostModel.Estimate(core.Plan, Target.All[seed % 4]);

            Assert.True(cost is { Luts: > 0, FlipFlops: > 0, Dsps: >= 0, BlockRams: >= 0 }, $"seed {seed}: {cost}");
        }
    }

    [Fact]
    public async Task The_recommended_folded_core_is_within_15_percent_of_yosys_and_has_its_rams()
    {
        var options = new CoreOptions { Tolerance = 1e-3, Target = Target.Up5k };
        var core = new Core(CapacityCircuit.Loadable(16, 16, CircuitMethod.Lean), options);

        var cost = CostModel.Estimate(core.Plan, Target.Up5k);
        var result = await new Synthesizer(core.Files, Target.Up5k) { AreaOnly = true }.RunAsync();

        Assert.True(result.Fits);
        Assert.InRange(cost.Luts, 0.85 * result.Area.Luts, 1.15 * result.Area.Luts);
        Assert.Equal((result.Area.Dsps, result.Area.BlockRams), (cost.Dsps, cost.BlockRams));
    }

    private static Area Estimate(Circuit circuit, Formats formats, int? lanes = null, bool useDsps = false)
    {
        var datapath = new Datapath(circuit, formats);
        var architecture = lanes is null ? Architecture.Parallel : Architecture.Folded;
        return CostModel.Estimate(
            new Core(datapath, new CoreOptions { Architecture = architecture, Lanes = lanes }).Plan,
            useDsps ? Target.Up5k : Target.Hx8k);
    }
}

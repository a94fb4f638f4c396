using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Tools;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator;

/// <summary>What the command line does, through the public API alone.</summary>
public sealed class LibraryTests
{
    private static readonly double[][] Symmetric = [[0.875, 0.125], [0.125, 0.875]];
    private static readonly double[][] Lopsided = [[1, 0], [0.5, 0.5]];

    [Fact]
    public async Task A_loadable_core_with_no_matrix_gives_no_answer_and_its_cosimulation_says_that_it_made_one_up()
    {
        var core = new Core(CapacityCircuit.Loadable(4, 4), new CoreOptions { MaxIterations = 3 });

        var run = core.Emulate();

        Assert.Equal((0.0, 2.0, false, 0), (run.Lower, run.Upper, run.Converged, run.Iterations));
        Assert.True((await core.CosimulateAsync()).IsExample);
    }

    [Fact]
    public async Task A_matrix_is_loaded_run_again_warm_and_cosimulated()
    {
        var core = new Core(CapacityCircuit.Loadable(2, 2));
        var emulated = core.PowerUp();

        var (cold, warm) = (emulated.Write("p", Lopsided).Run(), emulated.Run());
        emulated.Reset();
        var cosim = await core.With("p", Lopsided).CosimulateAsync();

        Assert.InRange(Math.Log2(1.25), cold.Lower, cold.Upper);
        Assert.Equal((1, cold.Lower), (warm.Iterations, warm["capacity_lower"][0]));
        Assert.Equal(cold.Iterations, emulated.Run().Iterations);
        Assert.Equal((true, false), (cosim.Match, cosim.IsExample));
        Assert.Equal(cold["z"], cosim.Simulated["z"]);
    }

    [Fact]
    public void Values_that_do_not_suit_an_input_are_refused_by_name()
    {
        var core = new Core(CapacityCircuit.Loadable(2, 2));
        static void AssertRefused(string reason, Action action) =>
            Assert.Contains(reason, Assert.Throws<GeneratorException>(action).Message);

        AssertRefused("no input named 'q'; it has p, z", () => core.With("q", 1));
        AssertRefused("'p' takes 2 rows of 2 numbers", () => core.With("p", [[0.25, 0.25, 0.25, 0.25]]));
        AssertRefused("Row 1 of 'p' must sum to 1", () => core.With("p", [[1, 0], [0.5, 0.6]]));
        AssertRefused("'z' takes values from 0 to", () => core.With("z", 0.5, double.NaN));
        AssertRefused("There is no output 'q'", () => _ = core.Emulate()["q"]);
    }

    [Fact]
    public async Task Explored_widths_are_saved_read_back_and_synthesized()
    {
        using var scratch = new ScratchFolder();
        var circuit = CapacityCircuit.Loadable(2, 2);
        var plain = new Core(circuit, new CoreOptions { Tolerance = 0.05 });

        var explored = await plain.With("p", Lopsided).ExploreAsync([Symmetric]);
        var reread = Core.FromFormats(circuit, explored.SaveFormats(scratch.Path)).With("p", Lopsided);
        var synthesized = await reread.SynthesizeAsync(Target.Ecp5);

        Assert.True(explored.Emulate().Converged);
        Assert.Equal(explored.Emulate()["z"], reread.Emulate()["z"]);
        Assert.True(
            reread.Datapath.Formats.FractionBits.Values.Sum() < plain.Datapath.Formats.FractionBits.Values.Sum());
        Assert.True(synthesized is { Fits: true, FmaxMhz: null, Area.Luts: > 100 });
    }

    [Fact]
    public async Task A_matrix_that_fails_a_requirement_is_refused_in_hardware_too()
    {
        var graph = new Graph();
        var a = graph.InputMatrix("a", 2, 2, -1, 1);
        graph.RequireZero(a.Entries.Sum());
        graph.Output("largest", a.Entries.Max().Max());
        graph.StopWhen(graph.Constant(0));
        var core = new Core(graph.ToCircuit("balanced", "the largest entry"));

        var good = await core.With("a", [[0.5, -0.5], [-0.75, 0.75]]).AssertMatchesEmulatorAsync();
        var bad = await core.With("a", [[0.5, -0.5], [0.75, 0.75]]).AssertMatchesEmulatorAsync();

        Assert.Equal((true, 0.75), (good.Simulated.Converged, good.Simulated["largest"][0]));
        Assert.Equal((false, 0), (bad.Simulated.Converged, bad.Simulated.Iterations));
    }

    [Theory]
    [InlineData(CircuitMethod.Flow, Architecture.Parallel)]
    [InlineData(CircuitMethod.Ideal, Architecture.Folded)]
    [InlineData(CircuitMethod.Momentum, Architecture.Folded)]
    public async Task An_unobserved_input_keeps_its_place_in_a_core_with_weight_zero(
        CircuitMethod method, Architecture architecture)
    {
        var channel = Channel.FromCounts([[8, 0], [0, 0], [4, 4]]);
        var core = new Core(CapacityCircuit.For(channel, method), new CoreOptions { Architecture = architecture });

        var run = (await core.AssertMatchesEmulatorAsync()).Simulated;

        Assert.Equal((true, 3, 0.0), (run.Converged, run.Distribution.Count, run.Distribution[1]));
        Assert.InRange(Math.Log2(1.25), run.Lower, run.Upper);
        Assert.Equal(0, core.With("z", 0.25, 0.5, 0.25).Emulate().Distribution[1]);
    }

    [Fact]
    public void A_subnormal_entry_changes_nothing() =>
        Assert.True(new Core(CapacityCircuit.For(Channel.FromRows([[1, 1e-310], [1, 0]]))).Emulate().Converged);
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;
using Capflow.Reference;
using Capflow.Tests.Support;
using CsCheck;

namespace Capflow.Tests.Generator;

public sealed class LoadableCircuitTests
{
    [Fact]
    public void At_any_width_the_bounds_hold_for_the_users_matrix_and_then_for_each_one_loaded() =>
        RandomChannels.Channels().Select(Gen.Int[Formats.MinBits, Formats.MaxBits], Gen.Int[1, 1000]).Check(test =>
        {
            var (channel, bits, seed) = test;
            var options = new CoreOptions { FractionBits = bits, MaxIterations = 40 };
            var core = new Core(CapacityCircuit.Loadable(channel), options);
            var emulator = core.NewEmulator();
            AssertContains(channel, emulator.Run());

            var example = CapacityView.Example(core.Datapath, seed);
            emulator.Load(example.Words);
            AssertContains(example.Channel, emulator.Run());
        });

    [Theory]
    [InlineData(nameof(CircuitMethod.Flow))]
    [InlineData(nameof(CircuitMethod.BlahutArimoto))]
    public void A_warm_start_revives_an_input_that_the_old_channel_left_unused(string method)
    {
        // A twin pair that parts slowly keeps the first run going until the third input is at the floor.
        double[][] old = [[1, 0, 0, 0], [0, 0.9, 0.1, 0], [0.5, 0.45, 0.05, 0], [0.002, 0.9, 0.098, 0]];
        double[] next = [1, 0, 0, 0, 0, 1, 0, 0, 0.25, 0.25, 0, 0.5, 0, 1, 0, 0];
        var core = new Core(CapacityCircuit.Loadable(Channel.FromRows(old), Enum.Parse<CircuitMethod>(method)));
        var emulator = core.NewEmulator();
        emulator.Run();
        Assert.InRange(emulator.Z[2], 0, 2);

        emulator.Load(RowRounding.ToWords(next, 4, core.Plan.Ports["p_data"].Net.Format.FractionBits));
        var result = emulator.Run();

        Assert.True(result.Converged);
        Assert.InRange(result.Distribution[2], 0.1, 1);
        AssertContains(Channel.FromRows([.. next.Chunk(4)]), result);
    }

    [Fact]
    public void Default_widths_converge_on_channels_that_they_were_not_chosen_for() =>
        RandomChannels.Weights(6).Array[8].Array[3].Check(
            channels =>
            {
                var core = new Core(CapacityCircuit.Loadable(8, 6));
                var emulator = core.NewEmulator();
                foreach (var rows in channels)
                {
                    double[] entries = [.. rows.SelectMany(row => row.Select(weight => weight / row.Sum()))];
                    emulator.Load(RowRounding.ToWords(entries, 6, core.Plan.Ports["p_data"].Net.Format.FractionBits));
                    Assert.True(emulator.Run().Converged);
                }
            },
            cases: 100);

    private static void AssertContains(Channel channel, RunResult result)
    {
        var reference = CapacitySolver.Solve(channel, new SolverOptions { ToleranceBits = 1e-12 });
        Assert.True(
            result.Lower <= reference.UpperBits && reference.LowerBits <= result.Upper,
            $"{result} misses {reference}");
    }
}

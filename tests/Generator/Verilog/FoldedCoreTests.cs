using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Verilog;

public sealed class FoldedCoreTests
{
    private static readonly int[] Sizes = [1, 2, 3, 4, 5, 7, 8, 11, 13, 16, 17];

    public static TheoryData<int> Seeds => new(Enumerable.Range(1, 20));

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Any_size_lanes_method_and_width_match_the_emulator_and_are_lint_clean(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        var channel = StandardChannels.Random(Pick(Sizes), Pick(Sizes), seed);
        var method = Pick(Enum.GetValues<CircuitMethod>());
        var circuit = Pick(
            CapacityCircuit.For(channel, method),
            CapacityCircuit.Loadable(channel, method),
            CapacityCircuit.Loadable(channel.Inputs, channel.Outputs, method));
        var core = new Core(circuit, new CoreOptions
        {
            Lanes = Pick(1, 2, 3, 4, 5, 8, 16),
            FractionBits = Pick<int?>(null, null, 2, 8, 13, 32, 40),
            MaxIterations = 5,
            Target = Pick([null, .. Target.All]),
        });

        await core.AssertMatchesEmulatorAsync();
        await core.AssertLintCleanAsync();
    }

    [Fact]
    public async Task Folded_and_parallel_cores_give_the_same_bits()
    {
        var circuit = CapacityCircuit.For(SampleChannel.Named("twin-rows-8x6").Load());

        var parallel = await new Core(circuit, new CoreOptions { Architecture = Architecture.Parallel })
            .AssertMatchesEmulatorAsync();
        var folded = await new Core(circuit, new CoreOptions { Lanes = 4 }).AssertMatchesEmulatorAsync();

        Assert.Equal(parallel.Simulated.Distribution, folded.Simulated.Distribution);
        Assert.Equal(parallel.Simulated, folded.Simulated with { Distribution = parallel.Simulated.Distribution });
    }

    [Fact]
    public async Task Eight_lanes_at_64_by_64_are_within_a_quarter_of_the_limit()
    {
        var core = new Core(CapacityCircuit.Loadable(64, 64), new CoreOptions { Lanes = 8, MaxIterations = 2 });

        var result = await core.AssertMatchesEmulatorAsync();

        Assert.InRange(result.Cycles / 2, 2 * 64 * 64 / 8, 1.25 * 2 * 64 * 64 / 8);
    }

    [Fact]
    public async Task Many_lanes_on_a_matrix_that_they_do_not_divide_match_the_emulator()
    {
        var options = new CoreOptions { Tolerance = 1e-3, Lanes = 32, MaxIterations = 3, Target = Target.Xc7 };
        var core = new Core(CapacityCircuit.Loadable(33, 35, CircuitMethod.Lean), options);

        await core.AssertMatchesEmulatorAsync();
        await core.AssertLintCleanAsync();
    }

    [Fact]
    public Task Yosys_reads_a_loadable_folded_core_with_no_latch() =>
        new Core(CapacityCircuit.Loadable(5, 7), new CoreOptions { Lanes = 2, FractionBits = 10 })
            .AssertSynthesizableAsync();
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Verilog;

public sealed class ChannelCoreTests
{
    // Entries times iterations: about two seconds of Icarus.
    private const int MostWork = 30_000;

    public static TheoryData<string> Samples => SampleChannel.Names(maxEntries: 256);

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task The_flow_converges_on_a_sample_channel_and_its_Verilog_follows(string name)
    {
        var sample = SampleChannel.Named(name);
        var circuit = CapacityCircuit.For(sample.Load());
        var whole = new Core(circuit).Emulate();
        Assert.True(whole.Converged);

        // A slow channel is simulated only for the first part of its run.
        var cap = MostWork / (sample.Inputs * sample.Outputs);
        var options = whole.Iterations <= cap ? new CoreOptions() : new CoreOptions { MaxIterations = cap };
        var simulated = (await new Core(circuit, options).AssertMatchesEmulatorAsync()).Simulated;

        Assert.Equal(whole.Iterations <= cap, simulated.Converged);
        sample.AssertCapacityIsBetween(simulated.Lower, simulated.Upper);
    }

    [Theory]
    [InlineData("z-channel", nameof(CircuitMethod.Ideal), null)]
    [InlineData("dead-output-5x6", nameof(CircuitMethod.Ideal), 32)]
    [InlineData("sparse-8", nameof(CircuitMethod.BlahutArimoto), null)]
    [InlineData("paper-confusion-3x2", nameof(CircuitMethod.BlahutArimoto), 2)]
    [InlineData("z-channel", nameof(CircuitMethod.BlahutArimoto), 40)]
    [InlineData("dead-output-5x6", nameof(CircuitMethod.Flow), 2)]
    [InlineData("sparse-8", nameof(CircuitMethod.Lean), null)]
    [InlineData("z-channel", nameof(CircuitMethod.Lean), 3)]
    [InlineData("pam-8", nameof(CircuitMethod.Flow), 8)]
    [InlineData("rare-output-3", nameof(CircuitMethod.Flow), 32)]
    [InlineData("dead-output-5x6", nameof(CircuitMethod.Flow), 40)]
    public async Task Any_method_at_any_width_is_lint_clean_and_encloses_the_capacity(
        string name, string method, int? bits)
    {
        var sample = SampleChannel.Named(name);
        var circuit = CapacityCircuit.For(sample.Load(), Enum.Parse<CircuitMethod>(method));
        var options = new CoreOptions { FractionBits = bits, MaxIterations = 30, Architecture = Architecture.Parallel };
        var core = new Core(circuit, options);

        var simulated = (await core.AssertMatchesEmulatorAsync()).Simulated;

        sample.AssertCapacityIsBetween(simulated.Lower, simulated.Upper);
        await core.AssertLintCleanAsync();
    }

    [Theory]
    [InlineData("1")]
    [InlineData("0.2,0.3,0.5")]
    [InlineData("1\n1\n1")]
    public async Task A_channel_with_one_input_or_one_output_carries_nothing(string csv)
    {
        var core = new Core(CapacityCircuit.For(ChannelReader.Parse(csv)));

        var simulated = (await core.AssertMatchesEmulatorAsync()).Simulated;

        Assert.True(simulated.Converged);
        Assert.InRange(0, simulated.Lower, simulated.Upper);
        await core.AssertLintCleanAsync();
    }

    [Theory]
    [InlineData(Architecture.Parallel, 48)]
    [InlineData(null, 100)]
    public async Task An_8x8_iteration_takes_few_cycles(Architecture? architecture, int most)
    {
        var circuit = CapacityCircuit.For(SampleChannel.Named("dense-8").Load());
        var core = new Core(circuit, new CoreOptions { MaxIterations = 3, Architecture = architecture });

        Assert.InRange((await core.AssertMatchesEmulatorAsync()).Cycles, 3, 3 * most);
    }
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Verilog;

public sealed class PortContractTests
{
    [Theory]
    [InlineData("z-channel", nameof(CircuitMethod.Flow), 60)]
    [InlineData("dead-output-5x6", nameof(CircuitMethod.Flow), 8)]
    [InlineData("paper-confusion-3x2", nameof(CircuitMethod.BlahutArimoto), 20)]
    [InlineData("dead-output-5x6", nameof(CircuitMethod.Lean), 12)]
    [InlineData("paper-symmetric-3", nameof(CircuitMethod.Ideal), 1)]
    public Task A_capacity_core_keeps_the_contract_of_its_ports(string channel, string method, int cap)
    {
        var circuit = CapacityCircuit.For(SampleChannel.Named(channel).Load(), Enum.Parse<CircuitMethod>(method));
        return new Core(circuit, new CoreOptions { MaxIterations = cap }).AssertKeepsPortContractAsync();
    }

    [Theory]
    [InlineData(5, 6, 1, false)]
    [InlineData(5, 7, 3, true)]
    [InlineData(4, 4, 4, false)]
    [InlineData(1, 1, 1, false)]
    [InlineData(3, 4, null, false)]
    [InlineData(2, 3, null, true)]
    public Task A_loadable_core_keeps_the_contract_of_its_ports(int inputs, int outputs, int? lanes, bool holdsMatrix)
    {
        var circuit = holdsMatrix
            ? CapacityCircuit.Loadable(StandardChannels.Random(inputs, outputs, seed: 1))
            : CapacityCircuit.Loadable(inputs, outputs);
        return new Core(
            circuit, new CoreOptions { MaxIterations = 4, Architecture = ArchitectureFor(lanes), Lanes = lanes })
            .AssertKeepsPortContractAsync();
    }

    // These bring states besides z, which must start afresh with every run.
    [Theory]
    [InlineData(1, null)]
    [InlineData(2, null)]
    [InlineData(3, null)]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 3)]
    [InlineData(4, 2)]
    public Task A_random_core_keeps_the_contract_of_its_ports(int seed, int? lanes) =>
        RandomGraph.Of(
            seed, new CoreOptions { MaxIterations = 3, Lanes = lanes, Architecture = ArchitectureFor(lanes) })
            .AssertKeepsPortContractAsync();

    private static Architecture ArchitectureFor(int? lanes) =>
        lanes is null ? Architecture.Parallel : Architecture.Folded;
}

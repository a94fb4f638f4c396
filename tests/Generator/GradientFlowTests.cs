using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Dataflow;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator;

public sealed class GradientFlowTests
{
    [Theory]
    [InlineData(Architecture.Parallel)]
    [InlineData(Architecture.Folded)]
    public async Task Entropy_less_an_energy_climbs_to_the_gibbs_distribution(Architecture architecture)
    {
        double[] energy = [3, 4, 5, 5];
        var circuit = GradientFlow.For(
            "gibbs",
            4,
            graph => graph.Constant("bias", -1.5) - graph.Z.Log2() - graph.Constant("energy", energy),
            step: 0.5);
        var core = new Core(circuit, new CoreOptions { Architecture = architecture });

        var result = (await core.AssertMatchesEmulatorAsync()).Simulated;

        Assert.True(result.Converged);
        Assert.Equal([0.5, 0.25, 0.125, 0.125], result.Distribution, (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(-3.5, result.Lower, 1e-3);
        await core.AssertLintCleanAsync();
    }

    [Theory]
    [InlineData("y")]
    [InlineData("scale")]
    [InlineData("mean")]
    [InlineData("gap")]
    [InlineData("z_next")]
    public void A_users_signal_may_have_a_name_that_the_flow_uses(string name)
    {
        Signal? own = null;
        var circuit = GradientFlow.For("f", 2, graph => own = (graph.Constant("bias", [1, 0]) - graph.Z).Named(name));

        Assert.True(new Core(circuit).Emulate().Converged);
        Assert.Equal(name, own!.Name);
        Assert.Distinct(circuit.Signals.Select(signal => signal.Name));
    }

    [Fact]
    public void A_gradient_of_the_wrong_shape_is_refused() => Assert.Contains(
        "is a scalar",
        Assert.Throws<GeneratorException>(() => GradientFlow.For("f", 3, graph => graph.Z.Sum())).Message);
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Reference;

namespace Capflow.Tests.Generator.Circuits;

/// <summary>How quick the lean circuit is. <see cref="CertificateTests"/> attacks its bounds.</summary>
public sealed class LeanTests
{
    private const int Size = 16;

    private static readonly CoreOptions Options = new() { Tolerance = 1e-3 };
    private static readonly Core Lean = new(CapacityCircuit.Loadable(Size, Size, CircuitMethod.Lean), Options);
    private static readonly Channel[] Channels = TrialChannels.Family(Size, Size, count: 100, new Random(7));

    [Fact]
    public void It_converges_in_few_more_iterations_than_momentum()
    {
        var momentum = new Core(CapacityCircuit.Loadable(Size, Size, CircuitMethod.Momentum), Options);

        int Total(Core core) => Channels.Sum(channel => Iterations(core.PowerUp(), channel));

        Assert.InRange(Total(Lean), 1, 1.25 * Total(momentum));
    }

    [Fact]
    public void A_warm_start_on_an_unrelated_channel_costs_little() =>
        Assert.InRange(WarmOverCold(k => Channels[(k + 1) % Channels.Length]), 0, 1.25);

    [Fact]
    public void A_warm_start_on_a_drifted_channel_saves_most_of_the_run() =>
        Assert.InRange(WarmOverCold(k => TrialChannels.Drifted(Channels[k], 0.001, new Random(k))), 0, 0.5);

    private static double WarmOverCold(Func<int, Channel> next) => Enumerable.Range(0, Channels.Length).Average(k =>
    {
        var warm = Lean.PowerUp();
        Iterations(warm, Channels[k]);
        return (double)Iterations(warm, next(k)) / Iterations(Lean.PowerUp(), next(k));
    });

    private static int Iterations(EmulatedCore core, Channel channel)
    {
        var run = core.Write(CapacityCircuit.MatrixName, CapacityCircuit.RowsOf(channel)).Run();
        Assert.True(run.Converged);
        return run.Iterations;
    }
}

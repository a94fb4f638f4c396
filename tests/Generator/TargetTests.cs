using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Cost;
using Capflow.Generator.Dataflow;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator;

/// <summary>What a target, a share and a clock change in a plan, and what they leave alone.</summary>
public sealed class TargetTests
{
    private static readonly Circuit Lean = CapacityCircuit.Loadable(16, 16, CircuitMethod.Lean);
    private static readonly CoreOptions Options = new() { Tolerance = 1e-3 };

    [Fact]
    public void A_smaller_share_gives_a_slower_core_that_stays_within_it()
    {
        var whole = new Core(Lean, Options with { Target = Target.Ecp5 });
        var part = new Core(Lean, Options with { Target = Target.Ecp5, Share = 0.07 });

        Assert.True(part.CyclesPerIteration > whole.CyclesPerIteration);
        Assert.True(CostModel.Estimate(part.Plan, Target.Ecp5).FitsIn(Target.Ecp5.Capacity, 0.07));
    }

    [Fact]
    public void A_faster_clock_gives_a_deeper_pipeline()
    {
        int Cycles(double mhz) =>
            new Core(Lean, Options with { Target = Target.Xc7, Lanes = 4, ClockMhz = mhz }).CyclesPerIteration;

        Assert.True(Cycles(30) < Cycles(150));
    }

    [Fact]
    public void A_64_by_64_lean_core_takes_at_most_200_cycles_on_the_xc7()
    {
        var core = new Core(CapacityCircuit.Loadable(64, 64, CircuitMethod.Lean), Options with { Target = Target.Xc7 });

        Assert.InRange(core.CyclesPerIteration, 128, 200);
    }

    [Fact]
    public async Task Every_part_gives_the_same_bits()
    {
        var circuit = CapacityCircuit.For(StandardChannels.Random(3, 4, seed: 2));
        var expected = new Core(circuit, Options).Emulate();

        foreach (var target in Target.All)
        {
            var run =
                (await new Core(circuit, Options with { Target = target }).AssertMatchesEmulatorAsync()).Simulated;
            Assert.Equal((expected.Lower, expected.Upper, expected.Iterations), (run.Lower, run.Upper, run.Iterations));
        }
    }
}

using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Circuits;

public class CapacityCircuitTests
{
    public static TheoryData<string> Samples => SampleChannel.Names();

    [Theory]
    [MemberData(nameof(Samples))]
    public void In_real_arithmetic_each_circuit_takes_the_reference_solvers_steps(string name)
    {
        var channel = SampleChannel.Named(name).Load();

        // Short enough that no limit acts, and exact in eight bits once it is turned from nats into bits.
        var eulerStep = 0.125 / Math.Log(2);
        AssertSameSteps(channel, CircuitMethod.Ideal, SolverMethod.Ideal, eulerStep);
        AssertSameSteps(channel, CircuitMethod.Flow, SolverMethod.Flow, eulerStep);
        AssertSameSteps(channel, CircuitMethod.BlahutArimoto, SolverMethod.BlahutArimoto, 0.75);
    }

    [Fact]
    public void The_flow_revives_inputs_that_start_at_zero()
    {
        var sample = SampleChannel.Named("noiseless-30");
        var datapath = DefaultFormats.For(CapacityCircuit.For(sample.Load()), 1e-4);
        var emulator = new Emulator(datapath, new StopRule(1e-4, 500));
        emulator.Z[1..].Clear();

        var result = emulator.Run();

        Assert.True(result.Converged);
        sample.AssertCapacityIsBetween(result.Lower, result.Upper);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1001)]
    [InlineData(double.NaN)]
    public void A_step_out_of_range_is_refused(double step)
    {
        var error = Assert.Throws<GeneratorException>(() => CapacityCircuit.For(Channel.FromRows([[1]]), step: step));
        Assert.Contains("step must be between 0.001 and 1000", error.Message);
    }

    private static void AssertSameSteps(Channel channel, CircuitMethod method, SolverMethod reference, double step)
    {
        var expected = CapacitySolver.Solve(
            channel, new SolverOptions { Method = reference, Step = step, MaxIterations = 12 });
        var circuit = CapacityCircuit.For(channel, method, step);
        var real = new RealEvaluator(circuit);
        real.Evaluate();
        for (var iteration = 1; iteration < expected.Iterations; iteration++)
        {
            real.Commit();
            real.Evaluate();
        }

        Assert.Equal(expected.Distribution, real[circuit.Z].ToArray(), (a, b) => Math.Abs(a - b) < 1e-11);
        Assert.Equal(expected.LowerBits, real[circuit.Results.First().Signal][0], tolerance: 1e-11);
    }
}

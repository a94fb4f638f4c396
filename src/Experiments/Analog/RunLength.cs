using Capflow.Generator.Circuits;
using Capflow.Generator.Dataflow;
using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>Chooses how long to simulate, by following the channel's flow in double precision.</summary>
internal static class RunLength
{
    private const double Shortest = 20;
    private const double Longest = 100_000;
    private const double Step = 0.5;

    /// <summary>In time constants: half as long again as the flow takes to reach half the tolerance.</summary>
    public static double For(
        Channel channel, IReadOnlyList<double> start, double tolerance, CancellationToken cancellation = default)
    {
        var circuit = AnalogCircuit.For(channel, CircuitMethod.Ideal);
        var rate = circuit.VectorPorts.Single(port => port.Name == AnalogCircuit.Rate).Signal;
        var values = new RealEvaluator(circuit);
        double[] z = [.. start];
        var time = 0.0;
        for (; time < Longest; time += Step)
        {
            cancellation.ThrowIfCancellationRequested();
            Simplex.Normalize(z);
            z.CopyTo(values[circuit.States[0]]);
            values.Evaluate();
            if (values[circuit.Residual][0] <= tolerance / 2)
                break;

            // Euler's step on log z, which cannot leave the simplex.
            for (var i = 0; i < z.Length; i++)
                z[i] *= Math.Exp(Step * values[rate][i]);
        }

        return Math.Clamp(Math.Ceiling(1.5 * time), Shortest, Longest);
    }
}

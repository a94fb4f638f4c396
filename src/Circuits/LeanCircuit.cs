using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Circuits;

/// <summary>
/// The flow with momentum in two passes, one for each product with the matrix. z is never divided by its sum, but
/// steered towards 1, and each D_i is compared with the last iteration's I, so z_i moves as soon as D_i is known.
/// Whatever does not bear on the bounds has only the bits that convergence needs.
/// </summary>
internal static class LeanCircuit
{
    // Further from the simplex than this, z is only brought back to it.
    private const double Steerable = 0.25;

    // A warm z is mixed with uniform by this many times its first gap, since an unused input is slow to grow back.
    private const double BlendGain = 16;
    private const double MostBlend = 0.5;

    public static Circuit Build(ChannelSource channel, double tau)
    {
        var (graph, p) = (channel.Graph, channel.P);
        var inputs = p.Rows - channel.Unobserved.Count;
        var z = SimplexFlow.Distribution(graph, p.Rows, inputs, asWeights: true).Magnified(p.Rows / 16.0);
        p.Entries.Magnified(channel.IsExact ? p.Columns / 16.0 : 4 * p.Columns);
        channel.C.Magnified(0.5);

        var s = LeanCertificate.Signals.Of(z, channel);
        var (lower, upper) = LeanCertificate.Bounds(s);
        graph.Update(s.Mean, s.Estimate);

        // The first iteration only measures I, and so does the first after z comes back within reach.
        var isNear = graph.Constant(1).Where(Steerable - s.Distance).Named("is_near", "the sum of z is near enough to 1");
        var wasNear = Flag(graph, "was_near", false, next: isNear);
        var isFirst = Flag(graph, "is_first", true, next: graph.Constant(0));
        var blend = graph.State("blend", 0, 0, MostBlend).Named("blend", "the share of uniform, in the second iteration");
        graph.Update(blend, (BlendGain * (s.Greatest - s.Rise).Named("spread").Clamp(0, MostBlend / BlendGain)).WithPrecisionOf(blend).Where(isFirst));

        var velocity = Momentum.LeanVelocity(s.Excess, isNear.Where(wasNear).Named("moves"));
        var pull = s.Offset.Clamp(-1, 1).Named("pull", "takes the sum of z back to 1").WithPrecisionOf(blend.Magnified(1.0 / 8));
        var step = (SimplexFlow.Step(tau, velocity).WithPrecisionOf(blend).Rounded(Rounding.Down) - pull).Named("steered");
        var rate = (step.Clamp(-0.5, 1).Named("limited_step", "no z more than halves or doubles") - blend).Named("rate");
        var lifted = (z + (1.0 / inputs * blend).Named("lift").WithPrecisionOf(z)).Named("lifted");
        channel.Update(z, SimplexFlow.Integrate(lifted, z, rate).Positive().Named("relu", "with a floor, so that no input dies"));
        return SimplexFlow.Finish(lower, upper, CapacityCircuit.NameOf(CircuitMethod.Lean), CapacityCircuit.Purpose);
    }

    private static Signal Flag(Graph graph, string name, bool initial, Signal next)
    {
        var flag = graph.Flag(name, initial);
        graph.Update(flag, next);
        return flag;
    }
}

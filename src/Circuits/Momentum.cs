using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Circuits;

/// <summary>
/// A second integrator in front of the flow, v ← β v + excess. Where inputs are nearly alike, the flow creeps the same
/// way for thousands of steps; v gathers those steps up. It takes shifts and adds, and no multiplier.
/// </summary>
internal static class Momentum
{
    /// <summary>β = 1 − 2^−k rises to 63/64.</summary>
    public const int LongestMemory = 6;

    /// <summary>Beyond this a step is at its limit anyway, and more would only take longer to undo.</summary>
    public const double MostVelocity = 2;

    public static Signal Velocity(Signal excess)
    {
        var (v, kept) = Kept(excess, Rounding.Nearest);
        var velocity = (kept + excess).Named("velocity").WithPrecisionOf(v);
        excess.Graph.Update(v, velocity);
        return velocity;
    }

    /// <summary>The same with no adder for rounding, and at rest unless <paramref name="moves"/> is positive.</summary>
    public static Signal LeanVelocity(Signal excess, Signal moves)
    {
        var (v, kept) = Kept(excess, Rounding.Down);
        var velocity = (kept + excess).Named("pushed").Where(moves).Named("velocity");
        excess.Graph.Update(v.Magnified(0.5), velocity);
        return velocity;
    }

    private static (Signal V, Signal Kept) Kept(Signal excess, Rounding rounding)
    {
        var graph = excess.Graph;

        // k spends 2^(k+1) iterations at each whole number, so 1 − β falls as about 2/t, much as Nesterov's does.
        var k = graph.State("k", initial: 0, lowest: 0, LongestMemory).Named("k", "beta is 1 - 2^-floor(k)");
        graph.Update(k, (k + graph.Constant(0.5).ShiftedDown(k).Named("k_rise").WithPrecisionOf(k)).Named("k_raised"));

        var v = graph.State("v", excess.Length, initial: 0, -MostVelocity, MostVelocity).Named("v", "the velocity");
        var friction = v.ShiftedDown(k).Named("friction").WithPrecisionOf(v).Rounded(rounding);
        var decayed = (v - friction).Named("decayed", "beta * v");

        // Restarting when the objective falls would need its last bits, which are noise. Signs need no precision.
        return (v, decayed.WhereSignsAgree(excess).Named("kept", "an element that has overshot starts again"));
    }
}

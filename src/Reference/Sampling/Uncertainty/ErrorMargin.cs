using MathNet.Numerics.Distributions;

namespace Capflow.Reference;

/// <summary>How far, in one direction, a sum of independent observations may lie from its expectation.</summary>
internal sealed class ErrorMargin
{
    private readonly double _skew;
    private readonly double _unseen;

    /// <summary>The margin for either end of an interval.</summary>
    public ErrorMargin(double confidence)
    {
        if (confidence is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(confidence), confidence, "It must be between 0 and 1.");

        // Each end could take half of the risk. It takes a quarter, and the rest covers what is only approximate.
        var risk = (1 - confidence) / 4;
        Deviations = -Normal.InvCDF(0, 1, risk);
        _skew = (Deviations * Deviations + 2) / 3;
        _unseen = -Math.Log(risk);
    }

    /// <summary>The margin in standard deviations, where no single observation matters.</summary>
    public double Deviations { get; }

    /// <summary>
    /// The normal margin is too short when rare events carry the sum, and is zero if none was seen. This one follows
    /// the exact limit of a Poisson count of such events, from none to many.
    /// </summary>
    /// <param name="variance">Of the sum, as the observations show it.</param>
    /// <param name="jump">The most that one observation could move the sum in that direction.</param>
    public double Of(double variance, double jump) =>
        _skew * jump + double.Hypot(Deviations * Math.Sqrt(variance), (_unseen - _skew) * jump);
}

using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>Where one method ended on one channel. The estimate is the paper's: I at the last z.</summary>
internal sealed record Outcome(
    Trial Trial, Contender Method, double EstimateBits, CapacityBounds Bounds, int Steps, int LostInputs)
{
    public double ErrorBits => Math.Abs(EstimateBits - Trial.CapacityBits);

    public double RelativeError => Trial.RelativeError(EstimateBits);

    /// <summary>Whether the interval is within the circuit's tolerance, whatever the method stopped on.</summary>
    public bool IsCertified => Bounds.WidthBits <= Contender.Defaults.Tolerance;

    public bool HoldsCapacity => Bounds.LowerBits <= Trial.CapacityBits && Trial.CapacityBits <= Bounds.UpperBits;
}

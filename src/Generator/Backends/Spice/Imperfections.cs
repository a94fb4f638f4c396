namespace Capflow.Generator.Spice;

/// <summary>How far the parts are from ideal. The default is perfect parts.</summary>
internal sealed record Imperfections
{
    /// <summary>The standard deviation of each block's gain and each weight, relative to its nominal value.</summary>
    public double GainError { get; init; }

    /// <summary>The standard deviation of each block's offset, in volts.</summary>
    public double Offset { get; init; }

    /// <summary>The part of its charge that each integrator loses in a time constant.</summary>
    public double Leak { get; init; }

    /// <summary>White noise at each integrator's input: the rms volts of its mean over a time constant.</summary>
    public double Noise { get; init; }

    public int Seed { get; init; } = 1;

    public bool IsRandom => GainError > 0 || Offset > 0 || Noise > 0;

    public bool IsPerfect => !IsRandom && Leak == 0;
}

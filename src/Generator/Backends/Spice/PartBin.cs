namespace Capflow.Generator.Spice;

/// <summary>Draws the errors of one build of a circuit.</summary>
internal sealed class PartBin(Imperfections parts)
{
    // Each sample is a breakpoint, at which ngspice must stop and shorten its step.
    private const int MostNoiseSamples = 400;

    private readonly Random _mismatch = new(parts.Seed);

    // Apart, so that the noise and the run's length do not change which parts are drawn.
    private readonly Random _noise = new(parts.Seed ^ 0x2545F491);

    public double Gain() => 1 + parts.GainError * Gaussian(_mismatch);

    public double Offset() => parts.Offset * Gaussian(_mismatch);

    /// <summary>A waveform that starts at 0. Sparser samples are smaller, which keeps the spectral density.</summary>
    public IEnumerable<(double Time, double Volts)> Noise(double duration)
    {
        var samples = (int)Math.Min(Math.Ceiling(duration), MostNoiseSamples);
        var spacing = duration / samples;
        yield return (0, 0);
        for (var k = 1; k <= samples; k++)
            yield return (k * spacing, parts.Noise / Math.Sqrt(spacing) * Gaussian(_noise));
    }

    private static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}

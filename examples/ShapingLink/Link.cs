using Capflow.Reference;
using MathNet.Numerics.Distributions;

namespace ShapingLink;

/// <summary>8-level PAM in Gaussian noise, into a 4-bit converter.</summary>
internal sealed class Link(int seed)
{
    public const int Levels = 8;
    public const int Bins = 16;

    private const double BinWidth = 1.25;

    private readonly Random _random = new(seed);

    public static IReadOnlyList<double> Amplitudes { get; } = [-7, -5, -3, -1, 1, 3, 5, 7];

    /// <summary>The channel that the link is at this noise, which the core never sees.</summary>
    public static Channel At(double noise)
    {
        double Below(double amplitude, int bin) =>
            bin == 0 ? 0 : bin == Bins ? 1 : Normal.CDF(amplitude, noise, (bin - Bins / 2) * BinWidth);
        double[] Row(double amplitude) =>
            [.. Enumerable.Range(0, Bins).Select(bin => Below(amplitude, bin + 1) - Below(amplitude, bin))];
        return Channel.FromRows([.. Amplitudes.Select(Row)]);
    }

    public int Send(int level, double noise) =>
        Math.Clamp(
            (int)Math.Floor(Normal.Sample(_random, Amplitudes[level], noise) / BinWidth) + Bins / 2, 0, Bins - 1);
}

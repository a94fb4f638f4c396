using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>Σz − 1 after each Euler step at τ = 1, before any normalizer. Only rounding disturbs it.</summary>
internal sealed record Drift(string Key, string Name, IReadOnlyList<double> Excess)
{
    private const int MostSteps = 120;

    // Further out, z soon overflows or turns negative.
    private const double Departed = 0.5;

    public double Largest => Excess.Max(Math.Abs);

    /// <summary>The factor by which a step multiplies the excess, where it is above rounding and still small.</summary>
    public double Growth => Excess.Zip(Excess.Skip(1))
        .Where(pair => Math.Abs(pair.First) is > 1e-10 and < 1e-4)
        .Select(pair => pair.Second / pair.First)
        .DefaultIfEmpty(double.NaN)
        .Average();

    /// <summary>The paper's plain method comes first.</summary>
    public static Drift[] All(Channel channel, double[] start) =>
    [
        new("plain", "plain Euler", Follow(channel, start, offset: 1, normalize: false)),
        new("adjusted", "adjusted Euler", Follow(channel, start, offset: 1, normalize: true)),
        new("plain_with_d", "plain Euler with D", Follow(channel, start, offset: 0, normalize: false)),
    ];

    // The gradient is D − offset. The offset cancels on the simplex, and decides whether the simplex attracts.
    private static List<double> Follow(Channel channel, double[] start, double offset, bool normalize)
    {
        var (d, z) = (new Divergences(channel), start.ToArray());
        List<double> excess = [Simplex.Sum(z) - 1];
        while (excess.Count <= MostSteps && Math.Abs(excess[^1]) < Departed)
        {
            d.Evaluate(z);
            var mean = z.Select((weight, i) => weight * (d[i] - offset)).Sum();
            z = [.. z.Select((weight, i) => weight + weight * (d[i] - offset - mean))];
            excess.Add(Simplex.Sum(z) - 1);
            if (normalize)
            {
                z = [.. z.Select(weight => Math.Max(weight, 0))];
                Simplex.Normalize(z);
            }
        }

        return excess;
    }
}

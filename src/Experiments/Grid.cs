namespace Capflow.Experiments;

/// <summary>Which channels are drawn, and which step sizes are tried on each.</summary>
internal sealed record Grid(IReadOnlyList<int> Sizes, int ChannelsEach, IReadOnlyList<double> Steps)
{
    private static readonly double[] Noises = [0, 0.25, 0.5, 0.75, 1];

    /// <summary>The paper's.</summary>
    public static Grid Full { get; } = new([.. Spaced(2, 100, 15).Select(n => (int)n)], 15, [.. Spaced(0.01, 30, 25)]);

    public static Grid Quick { get; } = new([2, 9, 16, 30], 3, [.. Full.Steps.Where((_, k) => k < 3 || k % 4 == 0)]);

    /// <summary>Every seed is drawn here, in order, so that no result depends on which thread runs when.</summary>
    public List<Trial> Draw(Random random) =>
    [
        .. from size in Sizes
           from noise in Noises
           from _ in Enumerable.Range(0, ChannelsEach)
           select new Trial(size, noise, random.Next(), random.Next()),
    ];

    private static IEnumerable<double> Spaced(double first, double last, int count) =>
        Enumerable.Range(0, count).Select(k => first + (last - first) * k / (count - 1));
}

using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>How often one input gave each of the outputs that it ever gave.</summary>
internal sealed record CountRow(int[] Outputs, double[] Counts)
{
    public double Total { get; } = Vectors.Sum(Counts);

    /// <summary>The row whose counts are <paramref name="scale"/> times the weights, without its zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CountRow Of(int[] outputs, ReadOnlySpan<double> weights, double scale = 1)
    {
        var length = 0;
        foreach (var weight in weights)
            length += weight > 0 ? 1 : 0;

        var (seen, counts) = (new int[length], new double[length]);
        for (int j = 0, k = 0; k < length; j++)
        {
            if (weights[j] > 0)
                (seen[k], counts[k++]) = (outputs[j], Math.Round(weights[j] * scale));
        }

        return new(seen, counts);
    }

    /// <summary>Adds each output's share of the row, times <paramref name="weight"/>, to its sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddShares(Span<double> sums, double weight)
    {
        var (outputs, counts, each) = (Outputs, Counts, weight / Total);
        for (var k = 0; k < outputs.Length; k++)
            sums[outputs[k]] += each * counts[k];
    }
}

namespace Capflow.Reference;

/// <summary>The counts of a channel's observed inputs, without the zeros that make up most of a large table.</summary>
internal sealed record CountTable(CountRow[] Rows, int Outputs)
{
    public int Inputs => Rows.Length;

    /// <summary>About how many operations one pass over the table takes.</summary>
    public long Size => Rows.Sum(row => (long)row.Outputs.Length) + Inputs + Outputs;

    /// <exception cref="ArgumentException">The channel did not come from counts or samples.</exception>
    public static CountTable Of(Channel channel)
    {
        var totals = channel.Observations
            ?? throw new ArgumentException("The channel did not come from counts or samples.", nameof(channel));
        int[] outputs = [.. Enumerable.Range(0, channel.Outputs)];
        var rows = Array.ConvertAll(channel.ObservedInputs, i => CountRow.Of(outputs, channel.Row(i), totals[i]));
        return new(rows, channel.Outputs);
    }

    /// <summary>The same table gives the same draws, and another table gives others.</summary>
    public Random NewRandom()
    {
        var seed = 0L;
        foreach (var row in Rows)
        {
            foreach (var count in row.Counts)
                seed = unchecked(seed * 1_000_003 + (long)count);
        }

        return new Random(seed.GetHashCode());
    }

    /// <summary>Adds each row's shares, times its weight, to <paramref name="sums"/>.</summary>
    public void AddShares(double[] sums, double[] weights)
    {
        for (var i = 0; i < Rows.Length; i++)
            Rows[i].AddShares(sums, weights[i]);
    }
}

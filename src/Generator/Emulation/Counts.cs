using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Emulation;

/// <summary>What the front of a counting core does to a row, bit for bit.</summary>
internal static class Counts
{
    /// <summary>Enough bits for any row's total.</summary>
    public static int TotalBits(Operation.Table table) => FixedRange.BitLength(table.Counting!.Most * table.Columns);

    public static void Observe(Span<long> row, int column, Counting counting)
    {
        if (row[column] == counting.Most)
        {
            foreach (ref var count in row)
                count >>= 1;
        }

        row[column]++;
    }

    /// <summary>
    /// What a core holds once a table has been observed. Each row's cells take turns in proportion to their counts, as
    /// they do in the testbench, so halving keeps their ratios.
    /// </summary>
    public static long[] Held(ReadOnlySpan<long> counts, Operation.Table table)
    {
        var held = counts.ToArray();
        for (var first = 0; first < held.Length; first += table.Columns)
        {
            var given = held[first..(first + table.Columns)];
            var turns = given.Max();
            if (turns <= table.Counting!.Most)
                continue;

            var row = held.AsSpan(first, table.Columns);
            row.Clear();
            for (var turn = 0L; turn < turns; turn++)
            {
                for (var column = 0; column < given.Length; column++)
                {
                    if (turn * given[column] % turns < given[column])
                        Observe(row, column, table.Counting);
                }
            }
        }

        return held;
    }

    /// <summary>
    /// Each row over its total, or zeros if that is too small. What is rounded down is the running sum, so a row adds
    /// up to exactly 1, a count of 0 stays 0, and the row moves by less than half a bit an entry in total variation.
    /// </summary>
    public static long[] Shares(long[] counts, Operation.Table table, int fractionBits)
    {
        var shares = new long[counts.Length];
        for (var first = 0; first < counts.Length; first += table.Columns)
        {
            var total = new ArraySegment<long>(counts, first, table.Columns).Sum();
            var (sum, given) = (Int128.Zero, 0L);
            for (var k = first; total >= table.Counting!.LeastTotal && k < first + table.Columns; k++)
            {
                sum += counts[k];
                given += shares[k] = (long)((sum << fractionBits) / total) - given;
            }
        }

        return shares;
    }
}

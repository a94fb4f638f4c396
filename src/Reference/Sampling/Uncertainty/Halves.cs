using System.Numerics;
using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>Deals each input's observations at random into two halves, which are then independent samples.</summary>
internal static class Halves
{
    // Chance would leave the halves of so few too unequal, so they are dealt again until they are even.
    private const int MostDealtEvenly = 64;

    private const int MostTossed = 120;
    private const int Handful = 30;

    /// <summary>Each input needs two observations, and has at least one in either half.</summary>
    public static (CountTable First, CountTable Second) Deal(CountTable table, Random random)
    {
        var (first, second) = (new CountRow[table.Inputs], new CountRow[table.Inputs]);
        for (var i = 0; i < table.Inputs; i++)
            (first[i], second[i]) = Deal(table.Rows[i], random);
        return (table with { Rows = first }, table with { Rows = second });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (CountRow, CountRow) Deal(CountRow row, Random random)
    {
        var (first, second) = (new double[row.Counts.Length], new double[row.Counts.Length]);
        var allowedLead = row.Total <= MostDealtEvenly ? 1 : row.Total / 2;
        do
        {
            for (var k = 0; k < first.Length; k++)
            {
                first[k] = Heads(row.Counts[k], random);
                second[k] = row.Counts[k] - first[k];
            }
        }
        while (Math.Abs(2 * Vectors.Sum(first) - row.Total) > allowedLead);

        return (CountRow.Of(row.Outputs, first), CountRow.Of(row.Outputs, second));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Heads(double coins, Random random)
    {
        // A handful, scaled up, has the mean and variance of many and nearly their shape, for a fraction of the time.
        if (coins > MostTossed)
            return Math.Round(coins / 2 + (Heads(Handful, random) - Handful / 2.0) * Math.Sqrt(coins / Handful));

        var heads = 0;
        for (var left = (int)coins; left > 0; left -= Handful)
            heads += BitOperations.PopCount((uint)random.Next(1 << Math.Min(left, Handful)));
        return heads;
    }
}

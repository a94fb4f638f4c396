namespace Capflow.Reference;

/// <summary>Tells whether numbers are a table's entries again, as shares of their row, their column or the whole.</summary>
internal static class Shares
{
    // Counts, and their shares of the row, of the column and of the whole.
    private const int LongestPeriod = 4;
    private const int MostDecimals = 6;

    public static bool Restate(Table other, Table main)
    {
        if ((other.Height, other.Width) != (main.Height, main.Width))
            return false;

        var (rows, columns, all) = (main.Sums.OfRows, main.Sums.OfColumns, main.Sums.OfRows.Sum());
        Func<int, int, double>[] wholes = [(i, _) => rows[i], (_, j) => columns[j], (_, _) => all];
        return Array.Exists(wholes, whole => Agree(whole, 1) || Agree(whole, 100));

        // A cell may repeat its count, where only some have a share in brackets.
        bool Agree(Func<int, int, double> whole, int scale) => Enumerable.Range(0, main.Height).All(i =>
            main.Line(Direction.Row, i).Zip(other.Line(Direction.Row, i)).Index().All(cell =>
                cell.Item.First.Equals(cell.Item.Second)
                || IsRounded(cell.Item.Second, double.IsNaN(cell.Item.First) ? 0 : cell.Item.First / whole(i, cell.Index), scale)));
    }

    /// <summary>The table without the lines of shares that come after each line of counts, if it is made so.</summary>
    public static Table WithoutInterleaved(Table table, Direction direction)
    {
        var count = table.Count(direction);
        for (var period = 2; period <= LongestPeriod && 2 * period <= count && table.Count(direction.Across()) > 1; period++)
        {
            Table Every(int offset) => table.Only(direction, k => k % period == offset);
            if (count % period == 0 && table.Line(direction, 0).Max() > 1 && !table.Line(direction, 0).SequenceEqual(table.Line(direction, 1))
                && Every(0) is var counts && Enumerable.Range(1, period - 1).All(offset => Restate(Every(offset), counts)))
                return counts;
        }

        return table;
    }

    /// <summary>Whether the values are these shares, all as fractions or all as percentages.</summary>
    public static bool AreRounded(double[] values, List<double> shares) =>
        values.Zip(shares).All(pair => IsRounded(pair.First, pair.Second, 1))
        || values.Zip(shares).All(pair => IsRounded(pair.First, pair.Second, 100));

    // To the digits shown, but no coarser than a whole percentage. Nothing divided by nothing is printed in many ways.
    private static bool IsRounded(double value, double share, int scale)
    {
        if (double.IsNaN(share))
            return double.IsNaN(value) || value == 0 || value == scale;
        if (double.IsNaN(value))
            return share == 0;

        var unit = 0.01 * scale;
        for (var decimals = 2; decimals < MostDecimals && !Sums.IsNearlyWhole(value / unit); decimals++)
            unit /= 10;
        return Math.Abs(value - share * scale) <= 0.5001 * unit;
    }
}

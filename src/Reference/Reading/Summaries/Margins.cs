namespace Capflow.Reference;

/// <summary>A row or a column at the edge of a table that follows from the rest.</summary>
internal sealed record Margin(Direction Direction, int Index, Measure Measure, double[] Values, string Name)
{
    public bool IsNamed => SummaryNames.KindOf(Name) != NameKind.Symbol;

    /// <summary>Whether counts are unlikely to give these values by chance, as they may give a small whole percentage.</summary>
    public bool IsStriking => Measure == Measure.Rate && (Values.Min() >= 25 || !Array.TrueForAll(Values, Sums.IsNearlyWhole));
}

/// <summary>One way to see a table as a core of entries, and around it margins that follow from them.</summary>
internal sealed record Margins(Table Core, List<Margin> Lines)
{
    // Each cut costs a pass over a row and a column.
    private const int MostCellsForDeepCuts = 10_000;

    /// <summary>Whether it is worth asking. With few classes, erasures often look like error rates.</summary>
    public bool AreSuspect => HasMatchingNames
        || Lines.TrueForAll(line => line.Measure == Measure.Total || line.IsStriking || line.Values.Length > 3);

    /// <summary>Every such way, the smallest core first, and among those the one with the fewest margins in front.</summary>
    public static List<Margins> Of(Table table)
    {
        var (front, back) = (long)table.Height * table.Width <= MostCellsForDeepCuts ? (2, 4) : (1, 1);
        List<Margins> found = [];
        foreach (var rows in Cuts(table.Height, front: 1, back))
        {
            foreach (var columns in Cuts(table.Width, front, back))
            {
                if (Around(table, rows, columns) is { Lines.Count: > 0 } margins)
                    found.Add(margins);
            }
        }

        return found.Count > 1 ? [.. found.OrderByDescending(margins => margins.Lines.Count)] : found;
    }

    /// <summary>
    /// Whether they cannot be chance: they are named, or on both sides of <paramref name="whole"/>, or leave behind
    /// distributions, or the same classes on both axes.
    /// </summary>
    public bool AreCertain(Table whole) =>
        Lines.TrueForAll(line => line.IsNamed || (line.IsStriking && (line.Values.Length > 2 || line.Values.Max() <= 1)))
        || (AreSuspect && ((Core.Height < whole.Height && Core.Width < whole.Width) || Core.Sums.BestFit.Holds || HasMatchingNames));

    private bool HasMatchingNames =>
        Core is { Height: > 2, HasLabels: true } && Core.Names(Direction.Row).SequenceEqual(Core.Names(Direction.Column));

    private static IEnumerable<Range> Cuts(int count, int front, int back)
    {
        for (var first = 0; first <= front; first++)
        {
            for (var last = 0; last <= back && count - first - last > 1; last++)
                yield return first..^last;
        }
    }

    private static Margins? Around(Table table, Range rows, Range columns)
    {
        var core = table.Part(rows, columns);
        List<Margin> lines = [];
        foreach (var (direction, inside, across) in new[] { (Direction.Column, columns, rows), (Direction.Row, rows, columns) })
        {
            var (start, length) = inside.GetOffsetAndLength(table.Count(direction));
            foreach (var k in Enumerable.Range(0, start).Concat(Enumerable.Range(start + length, table.Count(direction) - start - length)))
            {
                var values = table.Line(direction, k)[across];
                if (Measures.Find(values, direction.Across(), core, table.Sums) is not { } measure)
                    return null;

                var margin = new Margin(direction, k, measure, Numbering.NumbersOf(values), table.NameOf(direction, k));
                if (measure == Measure.Part && !(margin.IsNamed && !table.Sums.AreEqual(direction.Across())))
                    return null;
                lines.Add(margin);
            }
        }

        return lines.Count < 2 || HasGrandTotal(table, lines) ? new Margins(core, lines) : null;
    }

    // Where two margins of totals cross, there is the total of both, or a blank.
    private static bool HasGrandTotal(Table table, List<Margin> lines) => (
        from row in lines
        from column in lines
        where (row.Direction, row.Measure, column.Direction, column.Measure) is (Direction.Row, Measure.Total, Direction.Column, Measure.Total)
        let corner = table[row.Index][column.Index]
        select double.IsNaN(corner) || Measures.IsTotal(corner, row.Values.Sum(), row.Values.Length, table.Sums)).All(agrees => agrees);
}

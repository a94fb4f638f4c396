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
    private static readonly (int Top, int Left, int Bottom, int Right)[] Cuts =
    [
        .. from top in Enumerable.Range(0, 2)
           from left in Enumerable.Range(0, 3)
           from bottom in Enumerable.Range(0, 5)
           from right in Enumerable.Range(0, 5)
           where top + left + bottom + right > 0
           orderby top + left + bottom + right descending, top + left
           select (top, left, bottom, right),
    ];

    /// <summary>Whether it is worth asking. With few classes, erasures often look like error rates.</summary>
    public bool AreSuspect => Lines.TrueForAll(line => line.Measure == Measure.Total || line.IsStriking || line.Values.Length > 3);

    /// <summary>Every such way, the smallest core first.</summary>
    public static IEnumerable<Margins> Of(Table table) =>
        from cut in Cuts
        where table.Height - cut.Top - cut.Bottom > 1 && table.Width - cut.Left - cut.Right > 1
        let margins = Around(table, cut.Top..^cut.Bottom, cut.Left..^cut.Right)
        where margins is not null
        select margins;

    /// <summary>
    /// Whether they cannot be chance: they are named, or on both sides of <paramref name="whole"/>, or leave behind
    /// distributions, or the same classes on both axes.
    /// </summary>
    public bool AreCertain(Table whole) =>
        Lines.TrueForAll(line => line.IsNamed || (line.IsStriking && (line.Values.Length > 2 || line.Values.Max() <= 1)))
        || (AreSuspect && ((Core.Height < whole.Height && Core.Width < whole.Width) || Core.Sums.BestFit.Holds || HasMatchingNames));

    private bool HasMatchingNames =>
        Core is { Height: > 2, HasLabels: true } && Core.Names(Direction.Row).SequenceEqual(Core.Names(Direction.Column));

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

        return HasGrandTotal(table, lines) ? new Margins(core, lines) : null;
    }

    // Where two margins of totals cross, there is the total of both, or a blank.
    private static bool HasGrandTotal(Table table, List<Margin> lines) => (
        from row in lines
        from column in lines
        where (row.Direction, row.Measure, column.Direction, column.Measure) is (Direction.Row, Measure.Total, Direction.Column, Measure.Total)
        let corner = table[row.Index][column.Index]
        select double.IsNaN(corner) || Measures.IsTotal(corner, row.Values.Sum(), row.Values.Length, table.Sums)).All(agrees => agrees);
}

namespace Capflow.Reference.Tabular;

/// <summary>One way to see a table as a core of entries, and around it margins that follow from them.</summary>
internal sealed record Margins(Table Core, List<Margin> Lines)
{
    // Each way costs a pass over a row and a column, so a large table has one margin a side at most.
    private const int MostCellsForDeepMargins = 10_000;

    public bool AreSuspect => HasMatchingNames || Lines.TrueForAll(line => line.IsSuspect);

    private bool HasMatchingNames =>
        Core is { Height: > 2, HasLabels: true }
        && Core.Names(Direction.Row).SequenceEqual(Core.Names(Direction.Column));

    /// <summary>Every such way: the smallest core first, and among equals the one nearest the top left.</summary>
    public static List<Margins> Of(Table table)
    {
        var (front, back) = (long)table.Height * table.Width <= MostCellsForDeepMargins ? (2, 4) : (1, 1);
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
    /// Whether they cannot be chance: each by itself, or since they are on two sides of <paramref name="whole"/>, or
    /// leave behind distributions, or the same classes on both axes.
    /// </summary>
    public bool AreCertain(Table whole)
    {
        var areOnTwoSides = Core.Height < whole.Height && Core.Width < whole.Width;
        return Lines.TrueForAll(line => line.IsCertain)
            || (AreSuspect && (areOnTwoSides || Core.Sums.BestFit.Holds || HasMatchingNames));
    }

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
        var margins = new Margins(table.Part(rows, columns), []);
        return margins.TryAdd(table, Direction.Column, columns, rows)
            && margins.TryAdd(table, Direction.Row, rows, columns)
            && (margins.Lines.Count < 2 || margins.HaveGrandTotal(table)) ? margins : null;
    }

    /// <summary>Adds the lines outside a range; false as soon as one does not follow from the core.</summary>
    private bool TryAdd(Table table, Direction direction, Range inside, Range across)
    {
        var (start, length) = inside.GetOffsetAndLength(table.Count(direction));
        for (var outside = 0; outside < table.Count(direction) - length; outside++)
        {
            var k = outside < start ? outside : outside + length;
            var values = table.Line(direction, k)[across];
            if (Measures.Find(values, direction.Across(), Core, table.Sums) is not { } measure)
                return false;

            // An output may well be as frequent as the errors, above all in a symmetric channel.
            Lines.Add(new Margin(direction, k, measure, Numbering.NumbersOf(values), table.NameOf(direction, k)));
            if (measure == Measure.Part && (!Lines[^1].IsNamed || table.Sums.AreEqual(direction.Across())))
                return false;
        }

        return true;
    }

    // Where two margins of totals cross, there is the total of both, or a blank.
    private bool HaveGrandTotal(Table table)
    {
        var totals = Lines.Where(line => line.Measure == Measure.Total).ToLookup(line => line.Direction);
        return totals[Direction.Row].All(row => totals[Direction.Column]
            .Select(column => table[row.Index][column.Index]).Where(double.IsFinite)
            .All(corner => Measures.IsTotal(corner, row.Values.Sum(), row.Values.Length, table.Sums)));
    }
}

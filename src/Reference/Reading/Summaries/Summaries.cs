namespace Capflow.Reference.Tabular;

/// <summary>
/// Removes the rows and columns that are about the entries, such as totals and recall. Each is known by its name or
/// because it follows from the entries. One that may be a summary, and is known by neither, is refused.
/// </summary>
internal static class Summaries
{
    private const string Advice = "pass --totals yes or --totals no";

    public static Table Remove(Table table, Reading reading)
    {
        var options = reading.Options;
        if (options.Totals == false)
            return table;

        var body = WithoutCertain(table);
        if (options.Totals == true)
            body = WithoutSuspects(Margins.Of(body).FirstOrDefault()?.Core ?? body, options);
        else if (!body.Sums.AreDistributions)
            RefuseIfInDoubt(body, options);

        foreach (var direction in Directions.Both)
            NoteRemoved(table, body, direction, reading);
        return body;
    }

    /// <summary>The table without whatever is beyond doubt a summary.</summary>
    public static Table WithoutCertain(Table table)
    {
        var named = Directions.Both.Aggregate(table, (rest, lines) => NamedSummaries.Without(rest, lines, table));

        // Half of every row of an erasure channel may well be in its last column.
        if (named.Sums is { AreDistributions: true, BestFit: { Whole: 1 } or { Agreement: Agreement.Exact } })
            return named;

        var counts = Directions.Both.Aggregate(named, NamedSummaries.WithoutSampleSizes);
        counts = Directions.Both.Aggregate(counts, Shares.WithoutInterleaved);
        return Margins.Of(counts).FirstOrDefault(margins => margins.AreCertain(table))?.Core ?? counts;
    }

    private static void RefuseIfInDoubt(Table table, ReadOptions options)
    {
        if ((table.Sums.AreOfIntegers || options.Normalize)
            && Margins.Of(table).Find(margins => margins.AreSuspect)?.Lines[0] is { } line)
        {
            throw Fault(line.Direction, line.Index, line.Measure == Measure.Total
                ? $"adds up the others, so it may hold totals; {Advice}"
                : $"follows from the others, so it may hold rates; {Advice}");
        }

        foreach (var direction in Directions.Both)
        {
            var named = NamedSummaries.Suspects(table, direction);
            if (named.Count == table.Count(direction))
                throw Fault(direction, 0, "is named as a summary, as all are; if they are symbols, pass --totals no");
            if (named is [var k, ..])
                throw Fault(direction, k, $"is named as a summary, but does not follow from the others; {Advice}");
            if (FractionsAmongCounts(table, direction, options) is [var stray, ..])
            {
                throw Fault(direction, stray, "holds fractions beside counts, and does not follow from them; "
                    + "--totals yes leaves it out, and --normalize takes all for weights");
            }
        }

        ChannelFormatException Fault(Direction direction, int k, string cause) =>
            table.Fault(direction, k, $"the {direction.Noun()} {cause}");
    }

    private static Table WithoutSuspects(Table table, ReadOptions options)
    {
        var body = table;
        foreach (var direction in Directions.Both)
        {
            HashSet<int> suspects =
                [.. NamedSummaries.Suspects(table, direction), .. FractionsAmongCounts(table, direction, options)];
            if (suspects.Count < table.Count(direction))
                body = body.Only(direction, k => !suspects.Contains(k));
        }

        return body;
    }

    /// <summary>The lines of fractions, if the table does not add up and all its other lines are counts.</summary>
    private static List<int> FractionsAmongCounts(Table table, Direction direction, ReadOptions options)
    {
        if (table.Sums.AreOfIntegers || table.Sums.BestFit.Holds || options.Normalize)
            return [];

        var rest = Directions.Both.Aggregate(table, (kept, lines) => kept.Only(lines, k => !IsFractions(lines, k)));
        return rest is { Height: > 1, Width: > 1, Sums.AreOfIntegers: true } && rest.Sums.OfRows.Max() > rest.Width
            ? [.. Enumerable.Range(0, table.Count(direction)).Where(k => IsFractions(direction, k))]
            : [];

        bool IsFractions(Direction lines, int k) =>
            2 * table.Line(lines, k).Count(value => !Sums.IsNearlyWhole(value)) > table.Count(lines.Across());
    }

    private static void NoteRemoved(Table table, Table body, Direction direction, Reading reading)
    {
        if (body.Count(direction) == table.Count(direction))
            return;

        var kept = Places(body).ToHashSet();
        var removed = Places(table).Index().Where(line => !kept.Contains(line.Item)).ToList();
        var names = Wording.List([.. removed.Select(line => table.Describe(direction, line.Index)).Distinct()]);
        reading.Note(removed.Count == 1
            ? $"Left out the {direction.Noun()} {names} as a summary."
            : $"Left out the {direction.Noun()}s {names} as summaries.");

        IEnumerable<object> Places(Table of) => direction == Direction.Row ? of.Rows : of.Columns.Cast<object>();
    }
}

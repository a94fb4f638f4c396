namespace Capflow.Reference.Tabular;

/// <summary>Finds the rows or columns whose names say that they are summaries.</summary>
internal static class NamedSummaries
{
    /// <summary>
    /// The table without those at its end, and those that come after every line, as SPSS's percentages do. Anywhere
    /// else, a name alone is not trusted. The names across are those of <paramref name="whole"/>.
    /// </summary>
    public static Table Without(Table table, Direction direction, Table whole)
    {
        if (!table.HasNames(direction) || table.Sums.FitOf(direction.Across()) is { Holds: true, Whole: 1 })
            return table;

        var names = table.Names(direction);
        var kinds = KindsOf(names, direction, whole);
        var recurring = names.Where((_, k) => kinds[k] == NameKind.Measure).CountBy(name => name)
            .Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        var end = Array.FindLastIndex(kinds, kind => kind == NameKind.Symbol) + 1;
        while (end < kinds.Length && (kinds[end] == NameKind.Either || recurring.Contains(names[end])))
            end++;

        bool IsKept(int k) => k < end && !recurring.Contains(names[k]);
        var kept = Enumerable.Range(0, names.Length).Count(IsKept);
        var fewest = kinds is [_, NameKind.Total] ? 1 : 2;
        return kept >= fewest && kept < names.Length ? table.Only(direction, IsKept) : table;
    }

    /// <summary>The table without a first or last line such as <c>N</c>, if only without it does it add up.</summary>
    public static Table WithoutSampleSizes(Table table, Direction direction)
    {
        var count = table.Count(direction);
        if (count < 3 || !table.HasNames(direction) || table.Sums.BestFit.Holds)
            return table;

        var kinds = KindsOf(table.Names(direction), direction, table);
        var rests = new[] { count - 1, 0 }.Where(k => kinds[k] != NameKind.Symbol)
            .Select(k => table.Only(direction, other => other != k));
        return rests.FirstOrDefault(rest => rest.Sums.FitOf(direction.Across()).Holds, table);
    }

    /// <summary>The lines that are named as summaries, wherever they stand.</summary>
    public static List<int> Suspects(Table table, Direction direction) => table.HasNames(direction)
        ? [.. KindsOf(table.Names(direction), direction, table).Index()
            .Where(line => line.Item >= NameKind.Measure).Select(line => line.Index)]
        : [];

    private static NameKind[] KindsOf(string[] names, Direction direction, Table table)
    {
        var kinds = Array.ConvertAll(names, SummaryNames.KindOf);
        if (Array.TrueForAll(kinds, kind => kind == NameKind.Symbol))
            return kinds;

        // A class may be called "support". It is then on both axes, or needed to make the table square.
        var across = table.Names(direction.Across())
            .SelectMany(name => new[] { name, name.Split(' ', '_')[^1] }).ToHashSet();
        var needsAll = table.Width == table.Height && !across.Overlaps(names)
            && across.All(name => !SummaryNames.IsSummary(name)) && kinds.Count(kind => kind >= NameKind.Measure) == 1;
        var nameOfEntries = names.Count(names[0].Equals) > 1 ? names[0] : null;
        for (var k = 0; k < kinds.Length; k++)
        {
            if (kinds[k] < NameKind.Total && (needsAll || across.Contains(names[k]) || names[k] == nameOfEntries))
                kinds[k] = NameKind.Symbol;
            if (k > 0 && names[k].Length == 0 && kinds[k - 1] == NameKind.Total)
                kinds[k] = NameKind.Total;
        }

        return kinds;
    }
}

namespace Capflow.Reference;

/// <summary>Cuts a page of rows into blocks: at the titles between tables, and at gaps that part two of them.</summary>
internal static class Sections
{
    public static List<Block> Of(List<Row> rows, ReadOptions options)
    {
        rows.ForEach(RefuseOmission);
        if (!rows.Exists(row => row.IsMostlyNumbers))
            return rows.Count == 0 ? [] : [new Block(rows)];

        var sections = CutAtTitles(rows.FindAll(row => !IsStatistic(row)));
        var prose = rows.FindAll(IsStatistic);
        if (!sections[^1].Exists(row => row.IsMostlyNumbers))
        {
            prose.AddRange(sections[^1]);
            sections.RemoveAt(sections.Count - 1);
        }

        var parts = options.Layout is null ? sections.SelectMany(CutAtGaps) : sections;
        return [.. parts.Select(part => new Block(part) { Prose = prose })];
    }

    // pandas shortens a large table, and what is left may look whole.
    private static void RefuseOmission(Row row)
    {
        static bool IsEllipsis(string name) => name is "..." or "…" or "⋮";

        if (row.Words > 0 && (row.Numbers > 1 || row.Words > 1) && row.Names.Any(IsEllipsis)
            && (row.Numbers > 1 || row.Names.All(name => IsEllipsis(name) || name == "..")))
            throw new ChannelFormatException("'...' stands for values that were not printed", row.Line);
    }

    /// <summary>A line such as <c>Accuracy : 0.93</c>.</summary>
    private static bool IsStatistic(Row row) =>
        row is { IsMostlyWords: true, Numbers: > 0 } && row.IsWord(row.Indent) && row.Numbers < 3
        && (SummaryNames.KindOf(row.NameAt(row.Indent)) >= NameKind.Measure || row.Names.Any(name => name is ":" or "="))
        && row.Names.TakeWhile(name => !char.IsAsciiDigit(name[0])).Count() + 2 > row.Words;

    private static List<List<Row>> CutAtTitles(List<Row> rows)
    {
        List<List<Row>> sections = [[]];
        var (lastData, dataRows) = ((Row?)null, 0);
        foreach (var row in rows)
        {
            if (lastData is not null && IsTitle(row, lastData, dataRows))
            {
                sections.Add([]);
                (lastData, dataRows) = (null, 0);
            }

            sections[^1].Add(row);
            if (row.IsMostlyNumbers)
                (lastData, dataRows) = (row, dataRows + 1);
        }

        return sections;
    }

    // What could be a row with a slip in it stays in the table, and is refused there.
    private static bool IsTitle(Row row, Row lastData, int dataRows)
    {
        if (!row.IsMostlyWords)
            return false;
        if (row.Numbers > 0)
            return row.Length != lastData.Length && (row.Words > 1 || (row.Gap is not null && row.IsWord(row.Indent) && lastData.Words == 0));
        if (row.Gap is not null)
            return true;

        // A word alone names the rows if it is under a header of numbers. Among labels, it is a row left blank.
        return row.IsLoneWord
            ? dataRows > 1 && !(row.Length == lastData.Length && lastData.IsWord(row.Indent))
            : row.Extent != lastData.Extent || row.Names.Skip(1).Any(name => !name.Any(char.IsAsciiDigit));
    }

    private static IEnumerable<List<Row>> CutAtGaps(List<Row> section)
    {
        List<List<List<Row>>> runs = [];
        foreach (var paragraph in Paragraphs(section))
        {
            if (runs.Count == 0 || AreUnlike(runs[^1][^1], paragraph) || WrappedColumns.FirstColumnOf(paragraph) > 0)
                runs.Add([]);
            runs[^1].Add(paragraph);
        }

        return runs.SelectMany(run => AreSeparateTables(run) ? run : [[.. run.SelectMany(rows => rows)]]);
    }

    private static List<List<Row>> Paragraphs(List<Row> section)
    {
        List<List<Row>> paragraphs = [[]];
        var hasData = false;
        foreach (var row in section)
        {
            if (hasData && row is { Gap: not null, IsMostlyNumbers: true })
                paragraphs.Add([]);
            paragraphs[^1].Add(row);
            hasData |= row.IsMostlyNumbers;
        }

        return paragraphs;
    }

    // Single lines are rows of one double-spaced table, or a header set off from it.
    private static bool AreUnlike(List<Row> above, List<Row> below) =>
        Length(above) != Length(below) && (Height(above) > 1 || (Height(below) > 1 && Length(above) + 1 < Length(below)));

    // A stray blank line seldom falls in the very middle, and the parts of a square belong together.
    private static bool AreSeparateTables(List<List<Row>> run) =>
        run.TrueForAll(rows => Height(rows) > 1)
        && run.Sum(Height) != run[0].Max(row => row.Numbers)
        && (run.TrueForAll(rows => Height(rows) == Height(run[0])) || run.TrueForAll(rows => rows[0].Gap?.Length > 0));

    private static int Height(List<Row> rows) => rows.Count(row => row.IsMostlyNumbers);

    private static int Length(List<Row> rows) => rows.Where(row => row.IsMostlyNumbers).Max(row => row.Length);
}

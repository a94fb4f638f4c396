namespace Capflow.Reference;

/// <summary>Cuts a page of rows into blocks: at the titles between tables, and at gaps that part two of them.</summary>
internal sealed class Sections(List<Row> rows)
{
    // The last piece of a wrapped table may have one number beside each label, which prose has too.
    private readonly HashSet<string> _repeatedLabels = RepeatedLabels(rows);


    public static List<Block> Of(List<Row> rows, ReadOptions options)
    {
        if (rows.TrueForAll(row => row.IsPlain && (row.Gap is null || row == rows[0])))
            return rows.Count == 0 ? [] : [new Block(rows)];

        rows.ForEach(RefuseOmission);
        return new Sections(rows).Cut(atGaps: options.Layout is null);
    }

    private List<Block> Cut(bool atGaps)
    {
        if (!rows.Exists(IsData))
            return [new Block(rows)];

        var classes = rows.Where(row => row is { Numbers: 0, Words: > 1 }).SelectMany(row => row.Names).ToHashSet();
        var prose = rows.Exists(row => row.IsMostlyNumbers)
            ? rows.FindAll(row => IsStatistic(row) && !IsData(row) && !classes.Contains(row.NameAt(row.Indent)))
            : [];
        var sections = CutAtTitles([.. rows.Except(prose)]);
        if (sections.Count > 1 && !sections[^1].Exists(IsData))
        {
            prose.AddRange(sections[^1]);
            sections.RemoveAt(sections.Count - 1);
        }

        return [.. (atGaps ? sections.SelectMany(CutAtGaps) : sections).Select(part => new Block(part) { Prose = prose })];
    }

    // "Fold 1" and "Fold 2" repeat one word, but a table repeats several.
    private static HashSet<string> RepeatedLabels(List<Row> rows) =>
        rows.Where(row => row.Numbers > 0 && row.IsWord(0)).CountBy(row => row.NameAt(0)).Where(label => label.Value > 1)
            .Select(label => label.Key).ToHashSet() is { Count: > 1 } labels ? labels : [];

    private bool IsData(Row row) =>
        row.IsMostlyNumbers || (row is { Numbers: 1, Length: 2 } && row.IsWord(0) && _repeatedLabels.Contains(row.TextAt(0)!));

    // pandas shortens a large table, and what is left may look whole.
    private static void RefuseOmission(Row row)
    {
        static bool IsEllipsis(string name) => name is ".." or "..." or "…" or "⋮";

        if (row.Words > 0 && (row.Numbers > 1 ? row.Names.Skip(1).Any(IsEllipsis) : row.Words > 1 && row.Names.All(IsEllipsis)))
            throw new ChannelFormatException("'...' stands for values that were not printed", row.Line);
    }

    /// <summary>A line such as <c>Accuracy : 0.93</c>.</summary>
    private static bool IsStatistic(Row row) =>
        row is { IsMostlyWords: true, Numbers: > 0 } && row.IsWord(row.Indent) && row.Numbers < 3
        && (SummaryNames.KindOf(row.NameAt(row.Indent)) >= NameKind.Measure || row.Names.Any(name => name is ":" or "="))
        && row.Names.TakeWhile(name => !char.IsAsciiDigit(name[0])).Count() + 2 > row.Words;

    private List<List<Row>> CutAtTitles(List<Row> lines)
    {
        List<List<Row>> sections = [[]];
        var (lastData, dataRows) = ((Row?)null, 0);
        foreach (var row in lines)
        {
            if (lastData is not null && ((!IsData(row) && IsTitle(row, lastData, dataRows)) || IsHeaderAgain(row, sections[^1])))
            {
                sections.Add([]);
                (lastData, dataRows) = (null, 0);
            }

            sections[^1].Add(row);
            if (IsData(row))
                (lastData, dataRows) = (row, dataRows + 1);
        }

        return sections;
    }

    private static bool IsHeaderAgain(Row row, List<Row> section) =>
        row.Numbers > 1 && double.IsNaN(row[0]) && section.Count > 2 && section.Find(top => top.Numbers > 0) is { } first
        && row.Values.SequenceEqual(first.Values) && row.TextAt(0) == first.TextAt(0) && row.Numbers == row.Length - 1
        && Numbering.CouldBe(row.Values) && section[^1].Numbers == row.Length;

    // What could be a row with a slip in it stays in the table, and is refused there.
    private static bool IsTitle(Row row, Row lastData, int dataRows)
    {
        if (!row.IsMostlyWords)
            return false;
        if (row.Numbers > 0)
            return row.Length != lastData.Length && (row.Words > 1 || (lastData.Words == 0 && row.NameAt(row.Indent).All(char.IsLetter)));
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
        && run.Sum(Height) != run[0].Max(row => row.Numbers) && !LabelsGoOn([.. run.SelectMany(rows => rows)])
        && (run.TrueForAll(rows => Height(rows) == Height(run[0])) || run.TrueForAll(rows => rows[0].Gap?.Length > 0));

    private static bool LabelsGoOn(List<Row> rows)
    {
        var labelled = rows.Where(row => row.IsMostlyNumbers).Skip(1).ToList();
        return labelled.Count > 2 && (Numbering.IsIndex([.. labelled.Select(row => row[0] - labelled[0][0])])
            || (labelled.TrueForAll(row => row.IsWord(0)) && labelled.DistinctBy(row => row.NameAt(0)).Count() == labelled.Count));
    }

    private static int Height(List<Row> rows) => rows.Count(row => row.IsMostlyNumbers);

    private static int Length(List<Row> rows) => rows.Max(row => row.IsMostlyNumbers ? row.Length : 0);
}

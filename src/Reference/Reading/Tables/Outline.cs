namespace Capflow.Reference.Tabular;

/// <summary>Finds the rectangle of a block's table among titles, footnotes and empty margins.</summary>
internal static class Outline
{
    public static Table Find(Block block, Reading reading)
    {
        var rows = block.Rows;
        if (!rows.Exists(row => row.Numbers > 0))
            throw NoNumbers(rows.Count);

        var length = UsualLength(rows);
        var (first, last) = Span(rows, length);
        var top = new TableTop(rows[..first], rows[first..(last + 1)], length, reading.Options.Header != false);
        var (left, right) = Margins(top.Body, length);
        var body = top.Body.ConvertAll(row => Complete(row, right));

        var frame = new Frame(block.Caption, top.Spanner, top.RowsName, block.IsUnoriented);
        var table = new Table(body, [.. Enumerable.Range(left, right - left)], frame, top.HeaderOver(right));
        SkippedLines.Check([.. top.Titles, .. rows[(last + 1)..]], block.Prose, table, reading);
        return table;
    }

    public static ChannelFormatException NoNumbers(int lines) =>
        new($"the file holds no numbers{(lines > 1 ? "; if each line is one observation, use --samples" : "")}");

    public static ChannelFormatException WrongLength(Row row, int expected)
    {
        var actual = row.Length < expected ? row.Length : row.Extent;
        return new($"the row has {Wording.Count(actual, "value")}, not {expected}", row.Line);
    }

    private static int UsualLength(List<Row> rows)
    {
        var votes = new Dictionary<int, int>();
        var usual = rows.Find(row => row.Numbers > 0)!.Length;
        foreach (var row in rows)
        {
            if (row.Numbers == 0)
                continue;

            // Neither titles with numbers in them nor summaries must outvote a row of data.
            var weight = row.IsMostlyWords || IsSummary(row) ? 1 : 100;
            votes[row.Length] = votes.GetValueOrDefault(row.Length) + weight;
            if (votes[row.Length] > votes.GetValueOrDefault(usual))
                usual = row.Length;
        }

        return usual;
    }

    private static (int First, int Last) Span(List<Row> rows, int length)
    {
        var (first, last) = (0, rows.Count - 1);
        while (first < last && rows[first].IsMostlyWords)
            first++;
        while (first > 0 && rows[first] is { Numbers: 0, IsMostlyWords: true })
            first--;
        while (first > 0 && CouldBeData(rows[first - 1], rows[first]) && !TableTop.IsNumberedHeader(rows, first))
            first--;
        while (last > first && IsFootnote(rows[last], length) && !IsBlankRow(rows[last]))
            last--;
        return (first, last);

        bool CouldBeData(Row row, Row next) =>
            IsBlankRow(row) || HasLongerLabel(row, next)
            || (row.Length == length && (row.Numbers > 0 || (row != rows[0] && IsFaultyRow(row, next))));

        // The label of an input that was never observed, in a table that leaves zeros out.
        bool IsBlankRow(Row row) => row.IsLoneWord && row.Length == length
            && rows.TakeWhile(top => top.Numbers == 0).Any(top => top.Words > 1 && top.Texts.Contains(row.Text));
    }

    // A line of a long table is all words once its count is spoilt.
    private static bool IsFaultyRow(Row row, Row next) =>
        row.IsWord(0) && (row.TextAt(0) == next.TextAt(0) || MissingValue.Is(row.NameAt(row.Length - 1)));

    // A label of more words than the next must not turn its row into a title.
    private static bool HasLongerLabel(Row row, Row next) =>
        row.Numbers > 1 && next is { Gap: null, Words: > 0 } && Math.Abs(row.Length - next.Length) <= 2
        && row.Values[^row.Numbers..] is var values && !values.Contains(double.NaN) && !Numbering.IsIndex(values);

    private static bool IsFootnote(Row row, int length) =>
        row.IsMostlyWords && row.IsWord(row.Indent)
        && (row.IsLoneWord || (row.Length != length && (row.Numbers == 0 || row.Words > 1)));

    private static bool IsSummary(Row row) => row.TextAt(row.Indent) is { } label && SummaryNames.IsSummary(label);

    private static (int Left, int Right) Margins(List<Row> body, int length)
    {
        var (left, right) = (length - 1, 0);
        foreach (var row in body)
            (left, right) = (Math.Min(left, row.Indent), Math.Max(right, row.Extent));
        return (left, Math.Min(right, length));
    }

    // Only a row of summaries may stop short: there is no precision of the recalls.
    private static Row Complete(Row row, int expected)
    {
        if (row.Length >= expected && row.Extent <= expected)
            return row;
        return row.Length < expected && IsSummary(row) ? row.PaddedTo(expected) : throw WrongLength(row, expected);
    }
}

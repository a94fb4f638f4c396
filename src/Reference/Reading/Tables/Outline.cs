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

        List<Row> skipped = [.. top.Titles, .. rows[(last + 1)..]];
        RefuseSkippedData(skipped, block.Prose, body);
        NoteSkipped([.. skipped, .. block.Prose], reading);

        var frame = new Frame(block.Caption, top.Spanner, top.RowsName, block.IsUnoriented);
        return new Table(body, [.. Enumerable.Range(left, right - left)], frame, top.HeaderOver(right));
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
        while (first > 0 && rows[first].Numbers == 0)
            first--;
        while (first > 0 && CouldBeData(rows[first - 1], rows[first]) && !TableTop.IsNumberedHeader(rows, first))
            first--;
        while (last > first && IsFootnote(rows[last], length) && !IsBlankRow(rows[last]))
            last--;
        return (first, last);

        bool CouldBeData(Row row, Row next) =>
            (row.Numbers > 0 && row.Length == length) || IsBlankRow(row) || HasLongerLabel(row, next);

        // The label of an input that was never observed, in a table that leaves zeros out.
        bool IsBlankRow(Row row) => row.IsLoneWord && row.Length == length
            && rows.TakeWhile(top => top.Numbers == 0).Any(top => top.Words > 1 && top.Texts.Contains(row.Text));
    }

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

    private static void RefuseSkippedData(List<Row> skipped, List<Row> prose, List<Row> body)
    {
        if ((skipped.Find(IsNumbersAsText) ?? prose.Find(IsNumbersAsText)) is { } stray)
            throw new ChannelFormatException("the numbers are separated otherwise than the table's", stray.Line);
        if (body.Count == 1 && skipped.FindAll(row => row.Numbers > 0) is [var uneven, _, ..])
            throw WrongLength(uneven, body[0].Length);
    }

    private static bool IsNumbersAsText(Row row) =>
        row.Words > 0 && row.Text.Split([' ', ';', ','], StringSplitOptions.RemoveEmptyEntries) is [_, _, ..] cells
        && cells.Skip(cells.Length > 3 ? 1 : 0).All(cell => Numeral.TryParse(cell, decimalComma: false, out _));

    private static void NoteSkipped(List<Row> skipped, Reading reading)
    {
        if (skipped.Count > 0)
            reading.Note($"Skipped the text on {Wording.List("line", skipped.Select(row => row.Line).Order())}.");
    }
}

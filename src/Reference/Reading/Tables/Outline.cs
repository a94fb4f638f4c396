namespace Capflow.Reference;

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
        var (above, body) = (rows[..first], rows[first..(last + 1)]);
        var header = reading.Options.Header == false ? null : TakeHeader(above, body, length);
        var frame = new Frame(block.Caption, IsUnoriented: block.IsUnoriented)
        {
            RowsName = header is null ? null : Take(above, above.Find(row => row.Line > header.Line && row.IsLoneWord))?.Text,
            Spanner = above.LastOrDefault(row => row.Line < (header ?? body[0]).Line) is { } top && IsSpanner(top) ? top : null,
        };

        var (left, right) = Margins(body, length);
        body = body.ConvertAll(row => Complete(row, right));
        if (body.Count == 1 && rows.Where(row => row.Numbers > 0 && row != header).Skip(2).FirstOrDefault() is { } uneven)
            throw new ChannelFormatException("the lines do not have the same number of cells; put quotation marks around names with spaces", uneven.Line);

        NoteSkipped([.. above.Where(row => row != frame.Spanner || row.Indent == 0), .. rows[(last + 1)..], .. block.Prose], reading);
        return new Table(body, [.. Enumerable.Range(left, right - left)], frame, header is null ? null : Align(header, body, right));
    }

    public static ChannelFormatException NoNumbers(int lines) =>
        new($"the file holds no numbers{(lines > 1 ? "; if each line is one observation, use --samples" : "")}");

    public static ChannelFormatException WrongLength(Row row, int expected) =>
        new($"the row has {Wording.Count(row.Length < expected ? row.Length : row.Extent, "value")}, not {expected}", row.Line);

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
        while (first > 0 && CouldBeData(rows[first - 1]) && !IsNumberedHeader(rows, first))
            first--;
        while (last > first && IsFootnote(rows[last], length) && !IsBlankRow(rows[last]))
            last--;
        return (first, last);

        bool CouldBeData(Row row) => (row.Numbers > 0 && row.Length == length) || IsBlankRow(row) || IsUneven(row);

        // A label of more or fewer words than the others must not turn its row into a title.
        bool IsUneven(Row row) => row.Numbers > 1 && Math.Abs(row.Length - length) <= 2 && rows[first] is { Gap: null, Words: > 0 }
            && row.Values[^row.Numbers..].IndexOf(double.NaN) < 0 && !Numbering.IsIndex(row.Values[^row.Numbers..]);

        // The label of an input that was never observed, in a table that leaves zeros out.
        bool IsBlankRow(Row row) => row.IsLoneWord && row.Length == length
            && rows.TakeWhile(top => top.Line < row.Line && top.Numbers == 0).Any(top => top.Words > 1 && top.Names.Contains(row.Text));
    }

    private static bool IsFootnote(Row row, int length) =>
        row.IsMostlyWords && row.IsWord(row.Indent)
        && (row.IsLoneWord || (row.Length != length && (row.Numbers == 0 || row.Words > 1)));

    private static bool IsSummary(Row row) =>
        row.TextAt(row.Indent) is { } label && SummaryNames.KindOf(label) >= NameKind.Measure;

    /// <summary>Removes the header from the lines above the numbers, or from the top of the body.</summary>
    private static Row? TakeHeader(List<Row> above, List<Row> body, int length)
    {
        // pandas names the rows on a line of its own, right under the header.
        if (body is [{ Numbers: > 0 } numbered, { IsLoneWord: true, Indent: 0 } name, _, ..] && Numbering.IsDistinct(numbered.Values)
            && (!body[2].IsWord(0) || Roles.IsAnEnd(name.Text) || (name.Length != length && Numbering.CouldBe(numbered.Values))))
        {
            above.Add(name);
            body.RemoveRange(0, 2);
            return numbered;
        }

        // R prints the name of the columns over their numbers, and that of the rows beside them.
        if (above is [.., { Indent: > 0 } top] && IsSpanner(top) && body is [var second, var third, ..]
            && double.IsNaN(second[0]) && !double.IsNaN(third[0]) && Numbering.CouldBe(second.Values))
            return Take(body, second);

        var header = above.FindLast(row => row.Length >= length - 1 && row.Extent <= length && row.Words + row.Numbers + row.Indent > 1 && (length == 2 || !row.IsLoneWord));
        if (header is not null && !IsTitle(header, body, length) && !(IsSpanner(header) && header.Length > 2 && IsNumbered(body[0])))
            return Take(above, header);
        return HasHeaderWithoutCorner(body, length) || NamesSummaries(body) ? Take(body, body[0]) : null;
    }

    // Between spaces, a title may have as many words as the table has columns, or one fewer as if for labels.
    private static bool IsTitle(Row row, List<Row> body, int length) =>
        row.Names.Any(name => name.TrimEnd(':', ',').Equals("matrix", StringComparison.OrdinalIgnoreCase))
        || IsNumberedHeader(body, 0)
        || (row is { Indent: 0 } && row.Length == length - 1 && body.Count != length - 1 && body.TrueForAll(line => line.Words == 0)
            && !Numbering.CouldBe([.. body.Select(line => line[0])]));

    /// <summary>Class numbers after a blank corner or an axis's name, over words or the same numbers.</summary>
    private static bool IsNumberedHeader(List<Row> rows, int top) =>
        rows[top] is { Numbers: > 1 } header && top + 2 < rows.Count && Numbering.CouldBe(header.Values)
        && (header.Indent == 1 || Roles.IsAnEnd(header.TextAt(0)))
        && ((rows[top + 1][0], rows[top + 2][0]) == (header[1], header[2])
            || (rows[top + 1].IsWord(0) && Numbering.IsIndex(header.Values[1..])));

    private static Row? Take(List<Row> rows, Row? row) => row is not null && rows.Remove(row) ? row : null;

    /// <summary>One name over all the columns, once or repeated, perhaps between a corner and summaries.</summary>
    private static bool IsSpanner(Row row) =>
        row.Numbers == 0 && row.Names.Skip(row.Indent == 0 && row.Words > 1 ? 1 : 0).Distinct()
            .Count(name => SummaryNames.KindOf(name) < NameKind.Measure) == 1
        && (row.Words < row.Length - 1 || row.Words == 1 || row.Names.Distinct().Count() < row.Words);

    private static bool IsNumbered(Row row) =>
        row.Numbers > 1 && (!row.IsWord(row.Indent) || Roles.Of(row.TextAt(row.Indent)) is not null) && double.IsNaN(row[0])
        && Numbering.CouldBe(row.Values);

    // R and pandas print nothing above the labels, so their header is one cell short.
    private static bool HasHeaderWithoutCorner(List<Row> body, int length) =>
        body.Count > 2 && body[0].Length == length - 1 && Numbering.CouldBe(body[0].Values)
        && Numbering.CouldBe([.. body.Skip(1).Select(row => row[0])]);

    /// <summary>A header of class numbers that goes on with <c>Total</c> or <c>recall</c>.</summary>
    private static bool NamesSummaries(List<Row> body) =>
        body is [var top, var next, ..] && Numbering.CouldBe(top.Values) && !double.IsNaN(next[top.Extent - 1])
        && top.TextAt(top.Extent - 1) is { } name && SummaryNames.MentionsMeasure(name);

    // The cell that a short header lacks is the corner, unless it is remarks on the right that have no heading.
    private static Row Align(Row header, List<Row> body, int length) =>
        header.Length == length - 1 && !(body[0].IsWord(length - 1) && !body[0].IsWord(0))
            ? header.With([Cell.Blank, .. header.Cells])
            : header;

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

    private static void NoteSkipped(List<Row> skipped, Reading reading)
    {
        if (skipped.Find(IsNumbersAsText) is { } stray)
            throw new ChannelFormatException("the numbers are separated otherwise than the table's", stray.Line);
        if (skipped.Count == 0)
            return;

        var lines = skipped.Select(row => row.Line).Distinct().Order().Select(line => $"{line}").ToList();
        reading.Note($"Skipped the text on {(lines.Count == 1 ? "line" : "lines")} {Wording.List(lines)}.");
    }

    private static bool IsNumbersAsText(Row row) =>
        row.Text.Split([' ', '\t', ';', ','], StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } cells
        && row.Words > 0 && cells.Skip(cells.Length > 3 ? 1 : 0).All(cell => Numeral.TryParse(cell, false, out _));
}

namespace Capflow.Reference.Tabular;

/// <summary>
/// Sorts out the lines at the top of a table: titles, the name over the columns, the header, and the name of the rows.
/// A header of numbers is taken here only if its place shows it to be one.
/// </summary>
internal sealed class TableTop
{
    private readonly int _length;
    private readonly Row? _header;

    /// <summary>Takes over the lines above the numbers, and those from the first numbers on.</summary>
    public TableTop(List<Row> above, List<Row> body, int length, bool mayHaveHeader)
    {
        (Titles, Body, _length) = (above, body, length);
        if (above.Count == 0 && body[0].IsPlain && body[0].Length == length && !HasRowsNameUnderNumbers())
            return;

        _header = mayHaveHeader ? TakeHeader() : null;
        if (_header is not null && Titles.Find(row => row.Line > _header.Line && row.IsLoneWord) is { } name)
            RowsName = Take(Titles, name).Text;

        // At the margin it may as well be a title, and is noted as one.
        if (Titles.FindLast(row => row.Line < (_header ?? Body[0]).Line) is { } top && IsSpanner(top))
            Spanner = top.Indent > 0 ? Take(Titles, top) : top;
    }

    public List<Row> Titles { get; }

    public List<Row> Body { get; }

    public Row? Spanner { get; }

    public string? RowsName { get; }

    /// <summary>Class numbers after a blank corner or an axis's name, over words or the same numbers.</summary>
    public static bool IsNumberedHeader(List<Row> rows, int top) =>
        rows[top] is { Numbers: > 1 } header && top + 2 < rows.Count && Numbering.CouldBe(header.Values)
        && (header.Indent == 1 || Roles.IsAnEnd(header.TextAt(0)))
        && ((rows[top + 1][0], rows[top + 2][0]) == (header[1], header[2])
            || (rows[top + 1].IsWord(0) && Numbering.IsIndex(header.Values[1..])));

    /// <summary>The cell that a short header lacks is the corner, unless it is that of remarks on the right.</summary>
    public Row? HeaderOver(int width) =>
        _header?.Length == width - 1 && (Body[0].IsWord(0) || !Body[0].IsWord(width - 1))
            ? _header.With([Cell.Blank, .. _header.Cells])
            : _header;

    private Row? TakeHeader()
    {
        if (HasRowsNameUnderNumbers())
            Titles.Add(Take(Body, Body[1]));
        else if (!HasSpannerOverNumbers() && Titles.FindLast(Fits) is { } header && !IsTitle(header))
            return Take(Titles, header);
        else if (!HasSpannerOverNumbers() && !HasNumbersWithoutCorner() && !HasSummaryAfterNumbers())
            return null;
        return Take(Body, Body[0]);
    }

    private bool Fits(Row row) =>
        row.Length >= _length - 1 && row.Extent <= _length && (!row.IsLoneWord || (_length, row.Indent) is (2, 1));

    // Between spaces, a title may have as many words as the table has columns, or one fewer as if for labels.
    private bool IsTitle(Row row) =>
        row.Texts.Any(text => text.TrimEnd(':', ',').Equals("matrix", StringComparison.OrdinalIgnoreCase))
        || IsNumberedHeader(Body, 0)
        || (row.Length > 2 && (IsSpanner(row) || RepeatsAName(row)) && HasNumbersAfterCorner())
        || (row.Indent == 0 && row.Length == _length - 1 && Body.Count != row.Length && !CouldHaveLabels());

    private bool CouldHaveLabels() =>
        2 * Body.Count(row => row.Words > 0) > Body.Count || Numbering.CouldBe(FirstCells(Body));

    // pandas names the rows on a line of its own, right under the header.
    private bool HasRowsNameUnderNumbers() =>
        Body is [{ Numbers: > 0 } header, { IsLoneWord: true, Indent: 0 } name, var row, ..]
        && Numbering.IsDistinct(header.Values)
        && (!row.IsWord(0) || Roles.IsAnEnd(name.Text) || (name.Length != _length && Numbering.CouldBe(header.Values)));

    // R prints the name of the columns over their numbers, and that of the rows beside them.
    private bool HasSpannerOverNumbers() =>
        Titles is [.., { Indent: > 0 } top] && IsSpanner(top) && Body is [var header, var row, ..]
        && double.IsNaN(header[0]) && !double.IsNaN(row[0]) && Numbering.CouldBe(header.Values);

    private bool HasNumbersAfterCorner() =>
        Body[0] is { Numbers: > 1 } header && double.IsNaN(header[0]) && Numbering.CouldBe(header.Values)
        && (header.TextAt(header.Indent) is not { } corner || Roles.Of(corner) is not null);

    // R and pandas print nothing above the labels, so their header is one cell short.
    private bool HasNumbersWithoutCorner() =>
        Body.Count > 2 && Body[0].Length == _length - 1 && (_length > 2 || FirstCells(Body[1..]).Contains(Body[0][0]))
        && Numbering.CouldBe(Body[0].Values) && Numbering.CouldBe(FirstCells(Body[1..]));

    private bool HasSummaryAfterNumbers() =>
        Body is [{ Numbers: > 1 } header, var row, ..] && header.TextAt(header.Extent - 1) is { } name
        && !double.IsNaN(row[header.Extent - 1]) && !MissingValue.Is(name) && SummaryNames.MentionsMeasure(name)
        && Numbering.CouldBe(header.Values);

    /// <summary>One name over all the columns, once or repeated, perhaps between a corner and summaries.</summary>
    private static bool IsSpanner(Row row) =>
        row.Numbers == 0
        && (row.Words == 1 || row.Words < row.Length - 1 || RepeatsAName(row))
        && row.Names.Skip(row is { Indent: 0, Words: > 1 } ? 1 : 0).Distinct()
            .Count(name => !SummaryNames.IsSummary(name)) == 1;

    private static bool RepeatsAName(Row row) => row.Texts.Distinct().Count() < row.Words;

    private static double[] FirstCells(List<Row> rows) => [.. rows.Select(row => row[0])];

    private static Row Take(List<Row> rows, Row row)
    {
        rows.Remove(row);
        return row;
    }
}

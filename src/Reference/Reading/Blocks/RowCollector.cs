namespace Capflow.Reference.Tabular;

/// <summary>Gathers cells into rows, and gives up as soon as they cannot be a channel within the limits.</summary>
internal sealed class RowCollector
{
    // Room for titles, labels and totals. The matrix itself is measured once they are gone.
    private const int Margin = 64;
    private const int MostTexts = 8 * ChannelLimits.MaxSymbols;
    private const int BulkCells = 50_000;
    private const int LongestGap = 1000;

    // A number this near the top or the left may be a label, which keeps its spelling: 007, 1.50 or 10%.
    private const int HeadingDepth = 3;
    private const int LongestNumericLabel = 8;

    private double[] _values = new double[64];
    private Dictionary<int, Cell>? _details;
    private string? _gap;
    private int _length;
    private int _line;
    private long _cellCount;
    private int _textCount;

    /// <summary>The rows that are not blank.</summary>
    public List<Row> Rows { get; } = [];

    public int NextColumn => _length + 1;

    /// <summary>Printed tables leave a zero out, or put a dash or a dot for it.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) => cell is [] or ['-' or '–' or '—' or '.' or '·'];

    public static ChannelFormatException TooLarge(int? line = null, string advice = "") =>
        new($"the matrix is too large; a channel has {ChannelLimits.Text}{advice}", line);

    public void Add(ReadOnlySpan<char> cell, bool decimalComma, int line)
    {
        if (IsBlank(cell))
            Append(double.NaN, line);
        else if (!TryParse(cell, decimalComma, out var value))
            Add(Numeral.WithAside(cell, decimalComma) ?? Cell.Of(cell.ToString()), line);
        else if (Math.Min(_length, Rows.Count) < HeadingDepth && cell.Length <= LongestNumericLabel)
            Add(new Cell(value, cell.ToString()), line);
        else
            Append(value, line);
    }

    public void Add(Cell cell, int line)
    {
        if (cell is { Value: double.NaN, Text: not null } && ++_textCount > MostTexts)
            throw new ChannelFormatException($"{Wording.Quote(cell.Text)} is not a number", line, NextColumn);

        if (cell is not { Text: null, Aside: null })
            (_details ??= [])[_length] = cell;
        Append(cell.Value, line);
    }

    public void EndRow()
    {
        if (_length == 0)
            return;

        var row = new Row(_line, _values[.._length], _details) { Gap = _gap };
        (_length, _details) = (0, null);
        if (row.Extent == 0)
        {
            AddGap("");
            return;
        }

        Rows.Add(row);
        (_gap, _cellCount) = (null, _cellCount + row.Length);
        if (!ChannelLimits.Allow(Math.Max(0, Rows.Count - Margin), Math.Max(0, _cellCount / Rows.Count - Margin)))
            throw TooLarge(_line, row.Length < Margin ? "; if each line is one observation, use --samples" : "");
    }

    /// <summary>Adds to the <see cref="Row.Gap"/> of the next row.</summary>
    public void AddGap(string? comment)
    {
        if (comment is null)
            return;

        _gap ??= "";
        if (comment.Length > 0 && _gap.Length + comment.Length < LongestGap)
            _gap += $"{comment}\n";
    }

    /// <summary>The gap since the last row, which then ends.</summary>
    public string? TakeGap()
    {
        var gap = _gap;
        _gap = null;
        return gap;
    }

    private bool TryParse(ReadOnlySpan<char> cell, bool decimalComma, out double value) =>
        (_cellCount > BulkCells && Numeral.TryParseInBulk(cell, decimalComma, out value))
        || Numeral.TryParse(cell, decimalComma, out value);

    private void Append(double value, int line)
    {
        if (_length == 0)
            _line = line;
        if (_length == ChannelLimits.MaxSymbols + Margin)
            throw TooLarge(line);
        if (_length == _values.Length)
            Array.Resize(ref _values, 2 * _length);
        _values[_length++] = value;
    }
}

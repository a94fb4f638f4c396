namespace Capflow.Reference;

/// <summary>Which two columns of a log are the input and the output, from 0, and the line that names them.</summary>
internal sealed record LogColumns(int Input, int Output, LogHeader? Header)
{
    private const int MostListed = 8;

    /// <exception cref="ChannelFormatException">The stated columns are not there, or the log does not say.</exception>
    public static LogColumns Choose(LogHead head, (string Input, string Output)? stated)
    {
        var header = head.Headers.FirstOrDefault(line => IsPlainlyHeader(line, head));
        if (stated is not var (input, output))
            return Detect(head, header);

        string[] names = [.. new[] { input, output }.Where(column => NumberIn(column) is null)];
        if (names.Length > 0)
        {
            header = head.Headers.FirstOrDefault(line => names.All(name => line.IndicesOf(name).Any()))
                ?? header ?? (head.Headers is [var first, ..] ? first : null);
        }

        var columns = new LogColumns(Find(input, head, header), Find(output, head, header), header);
        return columns.Input != columns.Output
            ? columns
            : throw new ChannelFormatException($"--columns names column {columns.Input + 1} twice");
    }

    /// <summary>How many fields a line needs for the stated columns to be there.</summary>
    public static int LeastWidth((string Input, string Output)? stated) =>
        stated is var (input, output) ? Math.Max(NumberIn(input) ?? 0, NumberIn(output) ?? 0) : 0;

    /// <summary>Whether there is a third column that is neither empty nor a row number.</summary>
    public bool LeavesOutData(LogHead head) => DataColumns(head, Header).Except([Input, Output]).Any();

    public string NameOf(int column) =>
        Header?.Names[column] is { Length: > 0 } name ? Wording.Quote(name) : $"column {column + 1}";

    private static int? NumberIn(string column) => int.TryParse(column, out var number) ? number : null;

    private static IEnumerable<int> DataColumns(LogHead head, LogHeader? header) =>
        Enumerable.Range(0, head.Splitter.Width)
            .Where(column => head.Column(column, header).Any(field => field.Length > 0))
            .Where(column => header is null || !ColumnName.IsRowNumber(header.Names[column]));

    // A header of other words is found later, when the whole log has shown that they never come again.
    private static bool IsPlainlyHeader(LogHeader line, LogHead head)
    {
        bool HeadsNumbers(int column) =>
            Symbols.NumberIn(line.Names[column]) is null
            && head.Column(column, line).All(field => Symbols.NumberIn(field) is not null);

        var width = head.Splitter.Width;
        var isPlain = LogHead.MayBeComment(line.Line)
            ? line.NamesBothAxes
            : line.NamesAnAxis || (width > 2 && Enumerable.Range(0, width).Any(HeadsNumbers));
        return isPlain && head.IsApart(line);
    }

    private static int Find(string column, LogHead head, LogHeader? header)
    {
        var width = head.Splitter.Width;
        if (NumberIn(column) is { } number)
        {
            return number >= 1 && number <= width
                ? number - 1
                : throw new ChannelFormatException($"--columns names column {number}, but they are 1 to {width}");
        }

        return header?.IndicesOf(column).ToArray() switch
        {
            [var index] => index,
            [_, _, ..] => throw new ChannelFormatException(
                $"several columns are named {Wording.Quote(column)}; give --columns their numbers from 1"),
            _ => throw new ChannelFormatException(
                $"no column is named {Wording.Quote(column)}; --columns takes names or numbers from 1{List(header)}"),
        };
    }

    private static LogColumns Detect(LogHead head, LogHeader? header)
    {
        var all = Enumerable.Range(0, head.Splitter.Width).ToArray();
        var names = header?.Names ?? [];
        if (all.Length > 2 && names.FirstOrDefault(ColumnName.IsCount) is { } count)
        {
            throw new ChannelFormatException(
                $"the column {Wording.Quote(count)} may count each line's pair; if so, pass the file to --matrix, "
                + "and if not, choose two columns with --columns IN,OUT");
        }

        int Leaning(int column) => header is null ? 0 : ColumnName.Leaning(names[column]);
        int[] Leaners(int sign) => Array.FindAll(all, column => Math.Sign(Leaning(column)) == sign);

        int[] pair = all.Length == 2 ? all
            : (Leaners(-1), Leaners(1)) is ([var input], [var output]) ? [input, output]
            : [.. DataColumns(head, header)];
        if (pair is not [var first, var second])
        {
            throw new ChannelFormatException(
                $"the log has {all.Length} columns and does not say which are the input and the output; "
                + $"choose them with --columns IN,OUT, by name or by number from 1{List(header)}");
        }

        // The input comes first, unless both names say otherwise. If only one does, it may be a word of a title.
        var columns = new LogColumns(first, second, header);
        return (Leaning(first) - Leaning(second), BothLean: Leaning(first) * Leaning(second) != 0) switch
        {
            ( <= 0, _) or (1, BothLean: false) => columns,
            ( > 1, BothLean: true) => new(second, first, header),
            _ => throw new ChannelFormatException(
                $"either {columns.NameOf(first)} or {columns.NameOf(second)} may be the input; "
                + $"pass --columns {first + 1},{second + 1} or --columns {second + 1},{first + 1}"),
        };
    }

    private static string List(LogHeader? header) => header is null
        ? ""
        : $" ({string.Join(", ", header.Names.Take(MostListed).Select((name, k) => $"{k + 1} {Wording.Quote(name)}"))}"
            + (header.Names.Length > MostListed ? ", …)" : ")");
}

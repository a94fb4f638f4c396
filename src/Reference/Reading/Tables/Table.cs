namespace Capflow.Reference.Tabular;

/// <summary>Some rows and columns of a file. Each step of reading narrows it, and none copies a number.</summary>
internal sealed class Table(List<Row> rows, int[] columns, Frame frame, Row? header = null, int[]? labelColumns = null)
{
    public List<Row> Rows => rows;

    /// <summary>The file's columns that are the table's, from 0.</summary>
    public int[] Columns => columns;

    public Frame Frame => frame;

    public int Left => columns[0];

    public int Width => columns.Length;

    public int Height => rows.Count;

    /// <summary>The row that names the columns, once it is set apart.</summary>
    public Row? Header => header;

    /// <summary>The file's columns that name the rows, once they are set apart.</summary>
    public int[] LabelColumns => labelColumns ?? [];

    public bool HasLabels => LabelColumns.Length > 0;

    /// <summary>The name of all the rows, if a column before the labels has that alone: <c>actual</c>.</summary>
    public string? SideName => (field ??= FindSideName() ?? "") is { Length: > 0 } name ? name : null;

    public Sums Sums => field ??= new Sums(this);

    /// <summary>A row's numbers, with NaN for its blanks and texts.</summary>
    public ReadOnlySpan<double> this[int row] => columns[^1] - Left + 1 == Width
        ? rows[row].Values.Slice(Left, Width)
        : Array.ConvertAll(columns, column => rows[row][column]);

    public double At(int row, int column) => rows[row][columns[column]];

    public double[] Column(int column) => ColumnOfFile(columns[column]);

    public double[] ColumnOfFile(int column) => [.. rows.Select(row => row[column])];

    public int Count(Direction direction) => direction == Direction.Row ? Height : Width;

    public double[] Line(Direction direction, int k) => direction == Direction.Row ? this[k].ToArray() : Column(k);

    public bool HasNames(Direction direction) => direction == Direction.Row ? HasLabels : header is not null;

    /// <summary>A row's label or a column's heading; empty if it has none.</summary>
    public string NameOf(Direction direction, int k) =>
        direction == Direction.Row ? LabelOf(rows[k]) : HeadingOf(columns[k]);

    public string[] Names(Direction direction) =>
        [.. Enumerable.Range(0, Count(direction)).Select(k => NameOf(direction, k))];

    /// <summary>For a note: the line's name, or else its place in the file.</summary>
    public string Describe(Direction direction, int k) => NameOf(direction, k) is { Length: > 0 } name
        ? Wording.Quote(name)
        : direction == Direction.Row ? $"on line {rows[k].Line}" : $"in place {columns[k] + 1}";

    /// <summary>An error about one row or column, at its place in the file.</summary>
    public ChannelFormatException Fault(Direction direction, int k, string cause) => direction == Direction.Row
        ? new(cause, rows[k].Line)
        : new(cause, rows[0].Line, columns[k] + 1);

    public Table WithFirstRowAsHeader() => new(rows[1..], columns, frame, rows[0], labelColumns);

    public Table WithFirstColumnAsLabels() => new(rows, columns[1..], frame, header, [.. LabelColumns, Left]);

    public Table Only(Direction direction, Func<int, bool> isKept) => direction == Direction.Row
        ? new([.. rows.Where((_, k) => isKept(k))], columns, frame, header, labelColumns)
        : new(rows, [.. columns.Where((_, k) => isKept(k))], frame, header, labelColumns);

    public Table Part(Range ofRows, Range ofColumns) =>
        new(rows[ofRows], columns[ofColumns], frame, header, labelColumns);

    // A heading that takes both lines of a header, such as Total, is written in the upper.
    private string HeadingOf(int column) =>
        (header?.IsBlank(column) == true ? frame.Spanner : header)?.NameAt(column) ?? "";

    private string LabelOf(Row row)
    {
        if (LabelColumns.Length < 2)
            return HasLabels ? row.NameAt(LabelColumns[0]) : "";

        // Neither a row number before a name is part of it, nor the "Count" that SPSS puts after it.
        var place = row[LabelColumns[0]] - rows[0][LabelColumns[0]];
        var hasRowNumber = double.IsInteger(place) && rows[0][LabelColumns[0]] is 0 or 1;
        var parts = LabelColumns.Skip(hasRowNumber ? 1 : 0).Select(row.NameAt);
        return string.Join(' ', parts.Where(part => part is not ("" or "Count") && part != SideName));
    }

    private string? FindSideName()
    {
        if (LabelColumns.Length < 2)
            return null;

        var names = rows.Select(row => row.TextAt(LabelColumns[0])).OfType<string>().Distinct()
            .Where(name => !SummaryNames.IsSummary(name)).Take(2).ToList();
        return names is [var only] && Roles.IsAnEnd(only) ? only : null;
    }
}

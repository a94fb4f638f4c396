namespace Capflow.Reference;

/// <summary>The columns of a printed table: the stretches of the page that its rows' cells cover.</summary>
internal sealed class Grid
{
    // Row numbers, and class numbers.
    private const int MostUnheaded = 2;

    private static readonly Comparer<Column> ByStart = Comparer<Column>.Create((a, b) => a.Start - b.Start);

    private readonly List<Column> _columns = [];

    private Grid(IEnumerable<Token> tokens)
    {
        foreach (var token in tokens.OrderBy(token => token.Start))
        {
            if (_columns.Count == 0 || token.Start >= _columns[^1].End)
                _columns.Add(new Column(token.Start));
            _columns[^1].Add(token);
        }
    }

    private List<Column> Numeric => _columns.FindAll(column => !column.HasWords);

    /// <summary>Gives the lines their cells if they are in columns beyond doubt, and otherwise returns null.</summary>
    public static Grid? TrySet(List<PrintedLine> body, PrintedLine? header)
    {
        var rows = body.FindAll(line => line.Values > 1) is { Count: > 1 } full ? full : body.FindAll(line => line.Values > 0);
        var grid = new Grid(rows.SelectMany(line => line.Tokens));
        if (rows.Count < (header is null ? 2 : 1) || Separation(rows) <= 2 || !rows.TrueForAll(grid.KeepsValuesApart))
            return null;

        var heading = header is null ? null : grid.Head(header, body);
        if (header is not null && heading is null)
            return null;
        if (grid.Numeric.Exists(column => column.Tokens.Count < rows.Count)
            && (Separation(rows) is not null || (header is null && !grid.ShowsBlanks(rows))))
            return null;

        // A line with one value, above or below the rows, is more often a title or a footnote than a sparse row.
        header?.Cells = heading;
        foreach (var line in body)
        {
            var isInside = (header is not null || line.Number >= rows[0].Number) && line.Number <= rows[^1].Number;
            if (isInside || heading?.Contains(line.Tokens[0].Text) == true)
                grid.Set(line);
        }

        return grid;
    }

    /// <summary>Gives a line its cells, if each of its words and values stands in a column of its kind.</summary>
    public void Set(PrintedLine line)
    {
        var places = line.Tokens.ConvertAll(IndexOf);
        if (line.Tokens.Zip(places).All(cell => cell.Second >= 0 && _columns[cell.Second].Admits(cell.First, cell.Second == 0)))
            line.Cells = Cells(line.Tokens, places);
    }

    /// <summary>Puts each name of a line above the header into the column where it begins.</summary>
    public void SetAbove(PrintedLine line)
    {
        var phrases = line.Phrases;
        line.Cells = Cells(phrases, phrases.ConvertAll(name => _columns.SkipLast(1).Count(column => column.End <= name.Start)));
    }

    private string[] Cells(List<Token> tokens, List<int> places)
    {
        var cells = tokens.Zip(places).ToLookup(cell => cell.Second, cell => cell.First.Text);
        return [.. _columns.Select((_, j) => string.Join(' ', cells[j]))];
    }

    // Cells that were joined by a fixed number of spaces line up only by chance.
    private static int? Separation(List<PrintedLine> rows) =>
        rows.Skip(1).DistinctBy(line => line.Tokens[0].Start).Count() <= 1
        && rows.SelectMany(line => line.Spaces).Distinct().ToList() is [var spaces] ? spaces : null;

    private bool KeepsValuesApart(PrintedLine line) =>
        line.Tokens.GroupBy(IndexOf).All(cell => cell.Count() == 1 || cell.All(token => token.IsWord));

    /// <summary>Whether, with no header to go by, the gaps are blank cells and not signs of loose typing.</summary>
    private bool ShowsBlanks(List<PrintedLine> rows)
    {
        var numeric = Numeric;
        var pitches = numeric.Zip(numeric.Skip(1), (left, right) => right.End - left.End).Distinct().Count();
        var hasInnerGap = rows.Exists(line => numeric.Count(column => column.Start < line.Tokens[^1].End) > line.Values);
        return hasInnerGap && numeric.TrueForAll(column => column.IsFlush)
            && (numeric.TrueForAll(column => column.Tokens.Count > 1) || (pitches == 1 && numeric.Count <= rows.Count));
    }

    /// <summary>The header's cells; null unless it has a name squarely over each column of entries.</summary>
    private string[]? Head(PrintedLine header, List<PrintedLine> body)
    {
        // A name over nothing heads a column that was left blank, or else it is the corner.
        var firstValue = Numeric.FirstOrDefault()?.Start ?? 0;
        foreach (var name in header.Phrases.Where(name => IndexOf(name) < 0))
        {
            if ((name.Start > firstValue && Roles.Of(name.Text) is null) || body.Exists(line => line.Tokens[0].Text == name.Text))
                _columns.Insert(_columns.Count(column => column.Start < name.Start), new Column(name.Start) { End = name.End });
        }

        // The other words of a name go with the one that is over a column.
        var tokens = header.Tokens;
        var places = tokens.ConvertAll(IndexOf);
        for (var k = tokens.Count - 2; k >= 0; k--)
            places[k] = places[k] < 0 && tokens[k].Precedes(tokens[k + 1]) ? places[k + 1] : places[k];
        for (var k = 0; k < tokens.Count; k++)
            places[k] = places[k] >= 0 ? places[k] : k > 0 ? places[k - 1] : 0;

        var names = tokens.Zip(places).GroupBy(cell => _columns[cell.Second], cell => cell.First)
            .ToDictionary(cell => cell.Key, cell => Token.Join([.. cell]));
        var headed = Numeric.SkipWhile(column => !names.ContainsKey(column) || (column == _columns[0] && Numeric.Count > 2)).ToList();
        var phrases = header.Phrases;
        return headed.Count > 1 && Numeric.Count - headed.Count <= MostUnheaded && headed.TrueForAll(names.ContainsKey)
            && (headed.TrueForAll(column => names[column].End == column.End)
                || headed.TrueForAll(column => names[column].Start == column.Start)
                || headed.TrueForAll(column => phrases.Contains(names[column]) || (tokens.Contains(names[column]) && header.Spaces.Max() > 1)))
            ? Cells(tokens, places)
            : null;
    }

    /// <summary>The column that a token overlaps most, or -1.</summary>
    private int IndexOf(Token token)
    {
        var found = _columns.BinarySearch(new Column(token.Start), ByStart);
        var best = -1;
        for (var j = Math.Max(0, found < 0 ? ~found - 1 : found); j < _columns.Count && _columns[j].Start < token.End; j++)
        {
            if (_columns[j].Overlap(token) > (best < 0 ? 0 : _columns[best].Overlap(token)))
                best = j;
        }

        return best;
    }

    private sealed class Column(int start)
    {
        public int Start => start;

        public int End { get; set; }

        public bool HasWords { get; private set; }

        public List<Token> Tokens { get; } = [];

        /// <summary>Whether the values line up on the right, on the left or at the decimal mark.</summary>
        public bool IsFlush => Tokens.Where(token => !RowCollector.IsBlank(token.Text)).ToList() is var values
            && (values.TrueForAll(token => token.End == values[0].End) || values.TrueForAll(token => token.Start == values[0].Start)
                || values.TrueForAll(token => token.Point == values[0].Point));

        public void Add(Token token)
        {
            Tokens.Add(token);
            (End, HasWords) = (Math.Max(End, token.End), HasWords || token.IsWord);
        }

        public int Overlap(Token token) => Math.Min(End, token.End) - Math.Max(Start, token.Start);

        public bool Admits(Token token, bool isFirst) =>
            token.IsWord ? HasWords || isFirst : (token.Start >= Start && token.End <= End) || token.End == End || token.Start == Start;
    }
}

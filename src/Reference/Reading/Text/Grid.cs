namespace Capflow.Reference;

/// <summary>The columns of a printed table: the stretches of the page that its rows' cells cover.</summary>
internal sealed class Grid
{
    // Row numbers, and class numbers.
    private const int MostUnheaded = 2;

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

    /// <summary>Null unless the lines are in columns beyond doubt. Otherwise the header, if any, is set too.</summary>
    public static Grid? Of(List<PrintedLine> body, PrintedLine? header)
    {
        var rows = body.FindAll(line => line.Values > 1) is { Count: > 1 } full ? full : body.FindAll(line => line.Values > 0);
        var grid = new Grid(rows.SelectMany(line => line.Tokens));
        if (rows.Count < 2 || !rows.TrueForAll(line => grid.KeepsValuesApart(line, header)))
            return null;

        var heading = header is null ? null : grid.Head(header, body);
        if (header is not null && heading is null)
            return null;
        if (grid.Numeric.Exists(column => column.Tokens.Count < rows.Count) && !grid.ShowsBlanks(rows, header is not null))
            return null;

        header?.Cells = heading;
        return grid;
    }

    /// <summary>Gives a line its cells, if each of its words and values stands in a column of its kind.</summary>
    public void Set(PrintedLine line)
    {
        var places = line.Tokens.ConvertAll(token => _columns.FindIndex(column => column.Overlap(token) > 0));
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

    // A number shares a cell only in a label that the header has too, such as "finger 2".
    private bool KeepsValuesApart(PrintedLine line, PrintedLine? header) =>
        line.Tokens.GroupBy(Nearest).Select(cell => cell.ToList()).All(cell =>
            cell.Count == 1 || cell.TrueForAll(token => token.IsWord)
            || (cell.Exists(token => token.IsWord) && header?.Text.Contains(Token.Join(cell).Text, StringComparison.Ordinal) == true));

    /// <summary>Whether the gaps are blank cells, rather than signs that the rows are ragged or loosely typed.</summary>
    private bool ShowsBlanks(List<PrintedLine> rows, bool hasHeader)
    {
        var numeric = Numeric;
        if (!numeric.TrueForAll(column => column.IsFlush) || !rows.Exists(line => line.IsPadded))
            return false;

        var pitches = numeric.Zip(numeric.Skip(1), (left, right) => right.End - left.End).Distinct().Count();
        var hasInnerGap = rows.Exists(line => numeric.Count(column => column.Start < line.Tokens[^1].End) > line.Values);
        return hasHeader || (hasInnerGap
            && (numeric.TrueForAll(column => column.Tokens.Count > 1) || (pitches == 1 && numeric.Count <= rows.Count + 1)));
    }

    /// <summary>The header's cells; null unless it has a name squarely over each column of entries.</summary>
    private string[]? Head(PrintedLine header, List<PrintedLine> body)
    {
        // A name over nothing heads a column that was left blank, or else it is the corner.
        var firstValue = Numeric.FirstOrDefault()?.Start ?? 0;
        foreach (var name in header.Phrases.Where(name => Nearest(name) is null))
        {
            if (name.Start > firstValue || body.Exists(line => line.Tokens[0].Text == name.Text))
                _columns.Insert(_columns.Count(column => column.Start < name.Start), new Column(name.Start) { End = name.End });
        }

        // The other words of a name go with the one that is over a column.
        var tokens = header.Tokens;
        var places = tokens.ConvertAll(token => Nearest(token) is { } column ? _columns.IndexOf(column) : -1);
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
                || headed.TrueForAll(column => phrases.Contains(names[column])))
            ? Cells(tokens, places)
            : null;
    }

    private Column? Nearest(Token token) => _columns.MaxBy(column => column.Overlap(token)) is { } best && best.Overlap(token) > 0 ? best : null;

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

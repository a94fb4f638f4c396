namespace Capflow.Reference.Tabular;

/// <summary>
/// Walks the trimmed, unquoted cells of a line. It is not a CSV library's job, because a space as the separator
/// stands for any run of white space, and because the cells must be spans.
/// </summary>
internal ref struct CellSplitter(ReadOnlySpan<char> line, char separator)
{
    private ReadOnlySpan<char> _rest = separator == ' ' ? line.Trim() : line;
    private bool _isDone;

    public ReadOnlySpan<char> Current { get; private set; }

    /// <summary>Whether the line ended inside quotation marks.</summary>
    public bool IsUnfinished { get; private set; }

    public static string[] Split(string line, char separator)
    {
        var cells = new List<string>();
        for (var splitter = new CellSplitter(line, separator); splitter.MoveNext();)
            cells.Add(splitter.Current.ToString());
        return [.. cells];
    }

    public bool MoveNext()
    {
        if (_isDone)
            return false;

        _rest = separator == ' ' ? _rest.TrimStart() : _rest.TrimStart(' ');
        var quoted = QuotedLength();
        var unquoted = _rest[quoted..];
        var toSeparator = separator == ' ' ? unquoted.IndexOfAny(" \t\u00A0") : unquoted.IndexOf(separator);

        _isDone = toSeparator < 0;
        Current = Unquote((_isDone ? _rest : _rest[..(quoted + toSeparator)]).Trim());
        _rest = _isDone ? [] : _rest[(quoted + toSeparator + 1)..];
        return true;
    }

    private int QuotedLength()
    {
        var length = 0;
        while (_rest[length..] is ['"', .. var inside])
        {
            var closing = inside.IndexOf('"');
            IsUnfinished = closing < 0;
            length = IsUnfinished ? _rest.Length : length + closing + 2;
        }

        return length;
    }

    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell) => cell switch
    {
        ['"', .. var inside, '"'] => inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"") : inside.Trim(),
        ['\'', .. var inside, '\''] => inside,

        // The two ways of making a spreadsheet keep a number as text.
        ['=', '"', .. var inside, '"'] => inside,
        ['\'', .. var inside] => inside,
        _ => cell,
    };
}

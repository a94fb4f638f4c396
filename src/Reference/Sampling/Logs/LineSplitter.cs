using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>Splits the lines of a log into fields. Double quotes let a field hold the separator.</summary>
/// <param name="Separators">One or two characters, either of which ends a field.</param>
/// <param name="Name">For messages.</param>
/// <param name="Width">How many fields a line has.</param>
internal sealed record LineSplitter(string Separators, string Name, int Width = 2)
{
    private static readonly LineSplitter Blank = new(" \t", "a space");

    private static readonly LineSplitter[] Candidates =
        [new("\t", "a tab"), new(";", "a semicolon"), new(",", "a comma"), Blank];

    // Tabs may align a pair, but in a wider table two in a row have an empty field between them.
    private readonly bool _isTabs = Separators == "\t";

    /// <summary>The separator and width that suit most of these lines. Pairs win a tie.</summary>
    public static LineSplitter Detect(IReadOnlyList<string> lines, int leastWidth)
    {
        var best = Candidates
            .SelectMany(candidate => lines
                .Select(line => (candidate with { Width = 3 }).Fields(line).Length)
                .Prepend(2)
                .Distinct()
                .Where(width => width >= 2)
                .Select(width => candidate with { Width = width }))
            .Select(splitter => (Splitter: splitter, Suited: lines.Count(splitter.Suits)))
            .Where(fit => fit.Suited > 0)
            .OrderByDescending(fit => fit.Suited)
            .ThenBy(fit => fit.Splitter.Width < leastWidth)
            .ThenBy(fit => fit.Splitter.Width > 2)
            .FirstOrDefault();

        // "0<tab>1" and "0 1" may share a file, as long as no symbol has a space in it.
        return best.Splitter switch
        {
            null => Blank with { Name = "a space, tab, comma or semicolon" },
            { Separators: "\t", Width: 2 } when lines.Count(Blank.Suits) == best.Suited =>
                Blank with { Name = "a tab or a space" },
            var splitter => splitter,
        };
    }

    public bool Suits(string line) => Split(line, []) == Width;

    public string[] Fields(string line)
    {
        var fields = new Range[Split(line, [])];
        Split(line, fields);
        return Array.ConvertAll(fields, field => line[field]);
    }

    /// <summary>Counts the fields, and writes where they are as far as there is room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Split(ReadOnlySpan<char> line, Span<Range> fields)
    {
        while (!line.IsEmpty && IsPadding(line[^1]))
            line = line[..^1];

        for (var (count, start) = (0, 0); ; count++)
        {
            while (start < line.Length && IsPadding(line[start]))
                start++;

            var end = TakeField(line, start, out var field);
            if (count < fields.Length)
                fields[count] = field;
            if (end == line.Length)
                return count + 1;
            start = end + 1;
        }
    }

    // Logs that were joined keep their byte-order marks.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPadding(char c) => c == '\t' ? !_isTabs || Width == 2 : char.IsWhiteSpace(c) || c == '\uFEFF';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeField(ReadOnlySpan<char> line, int start, out Range field)
    {
        var text = line[start..];
        if (text is ['"', .. var quoted] && ClosingQuote(quoted) is >= 0 and var close)
        {
            field = (start + 1)..(start + 1 + close);
            return start + close + 2;
        }

        // Fields are too short to repay a vectorized search.
        var (length, one, other) = (0, Separators[0], Separators[^1]);
        while (length < text.Length && text[length] != one && text[length] != other)
            length++;
        field = start..(start + text[..length].TrimEnd().Length);
        return start + length;
    }

    // A lone " is a symbol like any other, so a quote closes only where the field could end.
    private int ClosingQuote(ReadOnlySpan<char> quoted)
    {
        if (quoted is [var middle, '"'] && Separators.Contains(middle))
            return -1;

        for (var k = 0; k < quoted.Length; k++)
        {
            if (quoted[k] != '"')
                continue;
            if (k + 1 == quoted.Length || Separators.Contains(quoted[k + 1]))
                return k;

            // Spreadsheets double a quote that is part of the text.
            if (Width > 2 && quoted[k + 1] == '"')
                k++;
        }

        return -1;
    }
}

namespace Capflow.Reference;

/// <summary>Splits a line into two symbols. Double quotes let a symbol hold the separator.</summary>
/// <param name="Separators">Any one of these ends the first symbol.</param>
/// <param name="Name">For messages.</param>
internal sealed record PairSplitter(string Separators, string Name)
{
    private static readonly PairSplitter Blank = new(" \t", "a space");

    private static readonly PairSplitter[] Candidates =
        [new("\t", "a tab"), new(";", "a semicolon"), new(",", "a comma"), Blank];

    /// <summary>The separator of the first pair, which holds for the whole file.</summary>
    public static PairSplitter Detect(ReadOnlySpan<char> line)
    {
        foreach (var candidate in Candidates)
        {
            if (!candidate.TrySplit(line, out var input, out var output))
                continue;

            // "0<tab>1" and "0 1" may share a file, as long as no symbol has a space in it.
            var hasSpaces = input.Contains(' ') || output.Contains(' ');
            return candidate.Separators == "\t" && !hasSpaces ? Blank with { Name = "a tab or a space" } : candidate;
        }

        return Blank with { Name = "a space, tab, comma or semicolon" };
    }

    public bool TrySplit(ReadOnlySpan<char> line, out ReadOnlySpan<char> input, out ReadOnlySpan<char> output)
    {
        var rest = Take(line, out input);
        if (rest.IsEmpty || !Separators.Contains(rest[0]))
        {
            output = default;
            return false;
        }

        return Take(rest[1..].TrimStart(), out output).IsEmpty && !input.IsEmpty && !output.IsEmpty;
    }

    private ReadOnlySpan<char> Take(ReadOnlySpan<char> text, out ReadOnlySpan<char> symbol)
    {
        if (text is ['"', .. var quoted] && ClosingQuote(quoted) is >= 0 and var close)
        {
            symbol = quoted[..close];
            return quoted[(close + 1)..];
        }

        var end = text.IndexOfAny(Separators) is >= 0 and var found ? found : text.Length;
        symbol = text[..end].TrimEnd();
        return text[end..];
    }

    // A lone " is a symbol like any other, so a quote closes only where the field could end.
    private int ClosingQuote(ReadOnlySpan<char> quoted)
    {
        for (var k = 1; k < quoted.Length; k++)
        {
            var isLoneQuotes = k == 1 && Separators.Contains(quoted[0]) && quoted.Length == 2;
            if (quoted[k] == '"' && !isLoneQuotes && (k + 1 == quoted.Length || Separators.Contains(quoted[k + 1])))
                return k;
        }

        return -1;
    }
}

namespace Capflow.Reference.Tabular;

/// <summary>How a text separates its cells and writes its decimals.</summary>
internal sealed record Dialect(char Separator, bool DecimalComma)
{
    // A tie goes to the earlier: a tab is also white space, and a comma may be part of a number.
    private const string Separators = "\t;|│&, ";
    private const int SampledLines = 64;
    private const int SampledLength = 512;

    public static Dialect Detect(string[] head, Reading reading)
    {
        var separator = DeclaredSeparator(head.FirstOrDefault()) ?? LikeliestSeparator(head);
        var decimalComma = reading.Options.DecimalComma
            ?? DecimalMark.IsComma(Cells(head, separator), separator == ',');
        if (decimalComma && reading.Options.DecimalComma is null)
            reading.Note("Took ',' for the decimal mark and '.' for the thousands mark.");
        return new Dialect(separator, decimalComma);
    }

    /// <summary>Excel's first line, <c>sep=;</c>.</summary>
    public static char? DeclaredSeparator(ReadOnlySpan<char> line) =>
        line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator, ..] ? separator : null;

    private static char LikeliestSeparator(string[] head)
    {
        var (best, bestScore) = (',', 0.0);
        foreach (var separator in SpacesAreInLabels(head) ? Separators.TrimEnd() : Separators)
        {
            var (score, sampled) = (0.0, 0);
            for (var i = 0; i < head.Length && sampled < SampledLines; i++)
            {
                var line = Legend.Strip(Remarks.Strip(head[i]));
                sampled += line.IsEmpty ? 0 : 1;
                score += ShareOfNumbers(line[..Math.Min(line.Length, SampledLength)], separator);
            }

            if (score > bestScore)
                (best, bestScore) = (separator, score);
        }

        return best;
    }

    // Spaces would find the most numbers in "rest,finger 1" or "class 1<tab>class 2", and wrongly.
    private static bool SpacesAreInLabels(string[] head)
    {
        if (!Array.Exists(head, line => line.Contains(' ')))
            return false;

        var lines = head.Take(SampledLines)
            .Select(line => Remarks.Strip(line.AsSpan(0, Math.Min(line.Length, SampledLength))).ToString())
            .Where(line => line.Any(char.IsAsciiDigit)).ToList();
        return lines.Count > 1 && "\t;,".Any(separator =>
            2 * lines.Count(line => line.Contains(separator)) > lines.Count
            && lines.Exists(line => CellSplitter.Split(line, separator).Skip(1).Any(IsNumberedName))
            && !lines.Where(line => line.Contains(separator))
                .Any(line => CellSplitter.Split(line, separator).Any(HasSeveralNumbers)));

        static bool IsNumberedName(string cell) =>
            cell.Contains(' ') && cell.Any(char.IsLetter) && cell.Any(char.IsAsciiDigit);

        static bool HasSeveralNumbers(string cell) =>
            !Numeral.IsNumber(cell) && cell.Split(' ', '\t').Count(word => Numeral.IsNumber(word)) > 1;
    }

    private static double ShareOfNumbers(ReadOnlySpan<char> line, char separator)
    {
        var (cells, filled, numbers) = (0, 0, 0);
        for (var splitter = new CellSplitter(line, separator); splitter.MoveNext(); cells++)
        {
            var cell = splitter.Current;
            filled += cell.IsEmpty ? 0 : 1;
            numbers += Numeral.IsNumber(cell) ? 1 : 0;
        }

        return cells > 1 && numbers > 0 ? (double)numbers / filled : 0;
    }

    private static IEnumerable<(int Line, string[] Cells)> Cells(string[] head, char separator)
    {
        for (var i = 0; i < head.Length; i++)
        {
            var cells = CellSplitter.Split(Remarks.Strip(head[i]).ToString(), separator);

            // The "3.1" of a title says nothing about the table.
            if (cells.Count(cell => cell is [>= 'A', ..]) * 2 < cells.Length || (separator != ' ' && cells.Length > 1))
                yield return (i + 1, cells);
        }
    }
}

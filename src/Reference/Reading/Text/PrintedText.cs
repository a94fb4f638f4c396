namespace Capflow.Reference;

/// <summary>
/// Sets printed lines into columns by where their cells stand. That finds blank cells, and the names that have spaces in
/// them. Lines that do not line up are left to be split at every space.
/// </summary>
internal static class PrintedText
{
    public static List<Row> Read(List<PrintedLine> lines, Dialect dialect)
    {
        Arrange(lines.FindAll(line => line.Tokens.Count > 0));
        var rows = new RowCollector();
        foreach (var line in lines)
        {
            rows.AddGap(line.Gap);
            foreach (var cell in line.Cells ?? line.Tokens.Select(token => token.Text))
                rows.Add(cell, dialect.DecimalComma, line.Number);
            rows.EndRow();
        }

        return rows.Rows;
    }

    private static void Arrange(List<PrintedLine> lines)
    {
        SpacedLabels.Join(lines);
        for (var start = 0; start < lines.Count; start++)
        {
            if (!lines[start].IsRowlike)
                continue;

            var end = start + 1;
            while (end < lines.Count && Continues(lines, start, end))
                end++;
            ArrangeTable(lines, start, end);
            start = end - 1;
        }

        // Whether a name stands over the columns or at the margin says which of them it names.
        foreach (var (line, next) in lines.Zip(lines.Skip(1)))
        {
            if (line is { Cells: null, Tokens: [{ IsWord: true } name] } && name.Start > next.Tokens[0].Start)
                line.Cells = ["", name.Text];
        }
    }

    // A blank line ends the table, unless it is double-spaced.
    private static bool Continues(List<PrintedLine> lines, int start, int next) =>
        (lines[next].IsRowlike || lines[next].Tokens.Count == 1)
        && (lines[next].Gap is null || (lines[next].Gap == "" && (next == start + 1 || lines[next - 1].Gap is not null)));

    private static void ArrangeTable(List<PrintedLine> lines, int start, int end)
    {
        var rows = lines[start..end].FindAll(line => line.Values > 1);
        if (rows.DistinctBy(line => line.Tokens.Count(token => token.IsWord)).Count() > 1)
            rows.Skip(IsNumbered(lines[start]) ? 1 : 0).ToList().ForEach(line => line.JoinWords());

        // The header is the line above, or one of class numbers, or above a line that names the rows.
        foreach (var top in new[] { start - 1, start, start - 2 })
        {
            var canBeHeader = top == start
                ? IsNumbered(lines[top]) && (lines[top].Tokens[0].IsWord || lines[top].Tokens[0].Start > rows[^1].Tokens[0].End)
                : top >= 0 && lines[top].Cells is null && (top == start - 1 || lines[start - 1].Phrases.Count == 1);
            var body = lines[Math.Max(start, top + 1)..end];
            if (canBeHeader && Grid.TrySet(body, lines[top]) is { } grid)
            {
                if (top > 0 && lines[top - 1] is { Cells: null, Values: 0, Phrases.Count: <= 3 } above
                    && (top != start || above.Tokens.Count == 1 || Roles.Of(above.Text) is not null))
                    grid.SetAbove(above);
                if (top == start - 2 && lines[top].Cells!.Contains(lines[start - 1].Text))
                    grid.Set(lines[start - 1]);
                else if (top == start - 2)
                    lines[start - 1].Cells = [lines[start - 1].Text];
                return;
            }
        }

        Grid.TrySet(lines[start..end], header: null);
    }

    private static bool IsNumbered(PrintedLine line) =>
        line.Values > 1 && line.Tokens.SkipWhile(token => token.IsWord).TakeWhile(token => !token.IsWord).Count() == line.Values
        && Numbering.CouldBe([.. line.Tokens.Select(token => Numeral.TryParse(token.Text, false, out var value) ? value : double.NaN)]);
}

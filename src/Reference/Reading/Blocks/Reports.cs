namespace Capflow.Reference;

/// <summary>Sets aside blocks whose names say that they are about a table, such as precision and recall by class.</summary>
internal static class Reports
{
    public static List<Block> Remove(List<Block> blocks, Reading reading)
    {
        var tables = blocks.Count > 1 ? blocks.FindAll(block => !IsReport(block, blocks)) : blocks;
        if (tables.Count == 0)
            return blocks;

        foreach (var report in blocks.Where(block => !tables.Exists(table => ReferenceEquals(table, block))))
            reading.Note($"Skipped the report at {report.Place}.");
        return tables;
    }

    private static bool IsReport(Block block, List<Block> blocks)
    {
        var data = block.Rows.FindAll(row => row.IsMostlyNumbers);
        if (data.Count == 0)
            return block.Rows.Exists(row => row.Numbers == 0 && SummaryNames.MentionsMeasure(row.Text));

        return (block.Titles.LastOrDefault() is { } header && NamesMeasures(header, data))
            || NamesMeasures(data, block)
            || (data.Count == 1 && IsRemark(block, data[0], blocks));
    }

    // One other word may stand in the corner. A table with summaries has at least two classes.
    private static bool NamesMeasures(Row header, List<Row> data)
    {
        var measures = header.Names.Count(SummaryNames.MentionsMeasure);
        return measures > 1 && 2 * measures >= data[0].Numbers
            && header.Names.Except(data.Select(row => row.NameAt(0))).Any(SummaryNames.MentionsMeasure)
            && header.Names.Count(name => !SummaryNames.MentionsMeasure(name) && !SummaryNames.IsFiller(name)) < 2;
    }

    private static bool NamesMeasures(List<Row> data, Block block)
    {
        var classes = block.Titles.SelectMany(row => row.Names).ToHashSet();
        var measures = data.Count(row => row.IsWord(row.Indent) && !classes.Contains(row.NameAt(row.Indent)) && SummaryNames.MentionsMeasure(LabelOf(row)));
        return 2 * measures > data.Count && data.Count - measures < 2;
    }

    /// <summary>One line that says what it is. If it has the shape of a table's rows, it may be one that strayed.</summary>
    private static bool IsRemark(Block block, Row line, List<Block> blocks)
    {
        var name = block.Name ?? block.Prose.Concat(block.Titles).LastOrDefault(row => row.Line < line.Line)?.Text ?? "";
        return line.IsWord(line.Indent)
            ? !blocks.Exists(other => other.Rows.Exists(IsAlike))
            : SummaryNames.MentionsMeasure(name) || SummaryNames.DescribesTable(name);

        bool IsAlike(Row row) => row != line && row.Words == line.Words && Math.Abs(row.Numbers - line.Numbers) < 2 && row.IsMostlyNumbers;
    }

    private static string LabelOf(Row row) => string.Join(' ', row.Cells.Where(cell => double.IsNaN(cell.Value)).Select(cell => cell.Text));
}

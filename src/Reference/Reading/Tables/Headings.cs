namespace Capflow.Reference.Tabular;

/// <summary>Sets apart the header and the labels: first those that are stated or in words, then numeric ones.</summary>
internal static class Headings
{
    private const int MostLabelColumns = 5;

    public static Table Remove(Table table, Reading reading)
    {
        var options = reading.Options;
        if (options.Header == true && table.Header is null)
        {
            table = table.Height > 1
                ? table.WithFirstRowAsHeader()
                : throw new ChannelFormatException("there are no numbers below the header", table.Rows[0].Line);
        }

        for (var count = LabelColumns(table, options); count > 0; count--)
        {
            table = table.Width > 1
                ? table.WithFirstColumnAsLabels()
                : throw new ChannelFormatException("there are no numbers beside the labels");
        }

        table = NumericHeadings.Remove(WithoutRemarks(table, reading), reading);
        while (options.Labels != false && LabelsGoOn(table))
            table = table.WithFirstColumnAsLabels();

        if (table.Header is { } header && options.Header is null)
            reading.Note($"Took line {header.Line} for a header.");
        if (table.HasLabels && options.Labels is null)
            reading.Note($"Took {Wording.List("column", table.LabelColumns.Select(j => j + 1))} for labels.");
        return table;
    }

    // An exported table may have row numbers before its names.
    private static int LabelColumns(Table table, ReadOptions options)
    {
        if (options.Labels == false)
            return 0;

        var count = 0;
        for (var j = 0; j < Math.Min(MostLabelColumns, table.Width - 1); j++)
        {
            if (HoldsNames(table, j) && (j == count || (j == 1 && Numbering.CouldBe(table.Column(0)))))
                count = j + 1;
        }

        return options.Labels == true ? Math.Max(count, 1) : count;
    }

    // A few words among numbers are slips, unless they name summaries under class numbers.
    private static bool HoldsNames(Table table, int j)
    {
        var column = table.Columns[j];
        var words = table.Rows.FindAll(row => row.IsWord(column));
        if (words.Count == 0 || 2 * words.Count > table.Height)
            return words.Count > 0;

        return table.Rows.TrueForAll(row => double.IsNaN(row[column]))
            || (j == 0 && Numbering.CouldBe(table.Column(0)) && table.Rows[^1].IsWord(column)
                && SummaryNames.MentionsMeasure(table.Rows[^1].NameAt(column)));
    }

    /// <summary>The last level of labels may be numbers: <c>actual, 0</c> or <c>class 1</c>.</summary>
    private static bool LabelsGoOn(Table table)
    {
        if (table is not { Width: > 2, Height: > 1 } || table.Sums.AreDistributions)
            return false;
        if (!table.HasLabels)
            return table.Header?.Indent > table.Columns[1];

        var numbers = Numbering.NumbersOf(table.Column(0));
        if (numbers.Length > 1 && table.Header is { } top && double.IsNaN(top[table.Left])
            && Numbering.AreSame(top.Values, numbers))
            return true;
        if (table.Header is { } header && header.IsBlank(table.Left) && header.Extent > table.Left)
            return Numbering.CouldBe([.. numbers.Distinct()]);

        var labels = table.Names(Direction.Row).Where(name => !SummaryNames.IsSummary(name)).ToList();
        var heading = table.Header?.TextAt(table.Left);
        return numbers.Length > 1 && Numbering.CouldBe(numbers)
            && (labels.Where(label => label.Length > 0).Distinct().Count() == 1
                || (NumericHeadings.IsNameOfLabels(heading) && !labels.Contains(heading!)));
    }

    private static Table WithoutRemarks(Table table, Reading reading)
    {
        while (table is { Width: > 1, Height: > 1 } && table.Columns[^1] is var last
            && 2 * table.Rows.Count(row => row.IsWord(last)) > table.Height
            && table.Rows.TrueForAll(row => double.IsNaN(row[last])))
        {
            if (!table.HasLabels && table.Rows.TrueForAll(row => Legend.NameIn(row.NameAt(last)) is not null))
                return Legend.AsLabels(table);
            if (!table.HasLabels && table.Header?.Texts.Contains(table.Rows[0].NameAt(last)) == true)
                return new Table(table.Rows, table.Columns[..^1], table.Frame, table.Header, [last]);

            reading.Note($"Skipped the text in column {last + 1}.");
            table = table.Part(.., ..^1);
        }

        return table;
    }
}

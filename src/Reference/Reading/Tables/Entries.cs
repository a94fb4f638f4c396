namespace Capflow.Reference.Tabular;

/// <summary>Checks that what remains of the table is one matrix of numbers, none negative, within the limits.</summary>
internal static class Entries
{
    public static void Check(Table table, Reading reading)
    {
        if (!ChannelLimits.Allow(table.Height, table.Width))
            throw RowCollector.TooLarge();

        var blanks = 0;
        for (var i = 0; i < table.Height; i++)
        {
            var values = table[i];
            for (var j = 0; j < values.Length; j++)
            {
                if (values[j] >= 0)
                    continue;
                if (!table.Rows[i].IsBlank(table.Columns[j]))
                    throw Fault(table.Rows[i], table.Columns[j], MayBeHeader(table, i, j));
                blanks++;
            }
        }

        RefuseShortRows(table);
        if (reading.Options.Layout is null)
        {
            RefuseList(table);
            Array.ForEach(Directions.Both, direction => RefuseSecondTable(table, direction));
        }

        if (blanks > 0)
            reading.Note($"Took {Wording.Count(blanks, "blank cell")} for zero.");
    }

    /// <summary>One entry, with zero for a blank.</summary>
    public static double At(Row row, int column) =>
        row[column] >= 0 ? row[column] : row.IsBlank(column) ? 0 : throw Fault(row, column, mayBeHeader: false);

    private static bool MayBeHeader(Table table, int i, int j) =>
        table is { Header: null, Height: > 1 } && i == 0 && table.Rows[0].IsWord(table.Columns[j])
        && Numbering.CouldBe(table[0]);

    private static ChannelFormatException Fault(Row row, int column, bool mayBeHeader)
    {
        var cause = row[column] < 0 ? "is negative" : "is not a number";
        var advice = mayBeHeader ? "; if the row is a header, pass --header yes" : "";
        return new ChannelFormatException($"{Wording.Quote(row.NameAt(column))} {cause}{advice}", row.Line, column + 1);
    }

    // With a blank in every row, a header that has no corner seems to have one.
    private static void RefuseShortRows(Table table)
    {
        if (table is { Header: { } header, HasLabels: true } && table.Height == table.Width + 1 && table.Width > 1
            && header.Names.SequenceEqual(table.Names(Direction.Row)))
        {
            throw table.Fault(Direction.Row, 0,
                $"the row has {table.Width} values for the header's {table.Height} names; write 0 in the blank cells");
        }
    }

    // As a channel with one output its capacity would be zero, whatever the numbers.
    private static void RefuseList(Table table)
    {
        if (table is { Width: 1, Height: > 2, HasLabels: true, Sums.AreOfIntegers: true, Sums.BestFit.Holds: false }
            && table.Names(Direction.Row).All(label => label.Contains(' ')))
        {
            throw table.Fault(Direction.Column, 0,
                "there is only one column of counts; separate input and output by a comma, or pass --layout matrix");
        }
    }

    // Tables that were joined with nothing between them still show by their labels.
    private static void RefuseSecondTable(Table table, Direction direction)
    {
        var names = table.HasNames(direction) ? table.Names(direction) : [];
        var again = names.Length > 0 ? Array.IndexOf(names, names[0], 1) : -1;
        if (again > 1 && names.AsSpan(again).StartsWith(names.AsSpan(0, again)))
        {
            throw table.Fault(direction, again,
                "the same names begin again, as if of a second table; remove one, or pass --layout matrix");
        }
    }
}

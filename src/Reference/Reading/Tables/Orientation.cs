namespace Capflow.Reference.Tabular;

/// <summary>Decides whether the inputs are the rows or the columns: by the axes' names, else by the sums.</summary>
internal static class Orientation
{
    private const string Advice = "pass --inputs-in rows or --inputs-in columns";

    public static Direction OfInputs(Table table, Reading reading)
    {
        if (reading.Options.InputsInColumns is { } stated)
            return stated ? Direction.Column : Direction.Row;

        var (names, sums) = (AxisNames.Of(table), table.Sums);
        var summed = BySums(table);
        if (names.Inputs is { } named
            && (names.AreBothKnown || summed is null || (names.IsFirm && sums.FitOf(named).Holds)))
            return ByNames(table, names, named, reading);

        if (summed == Direction.Column)
            reading.Note($"Read one column per input, as the columns sum to {Wording.Number(sums.ColumnFit.Whole)}.");
        return summed ?? ByDefault(table, reading.Options);
    }

    private static Direction? BySums(Table table)
    {
        var sums = table.Sums;
        if (sums.AreOfIntegers && sums.AreEqual(Direction.Row) && !(sums.OfRows.Contains(0) && sums.ColumnFit.Holds))
            return sums.RowFit.Holds || sums.ColumnFit.Holds ? Direction.Row : null;
        return sums.BestFit.Holds ? sums.BestDirection : null;
    }

    private static Direction ByNames(Table table, AxisNames names, Direction named, Reading reading)
    {
        if (!table.Sums.FitOf(named).Holds && table.Sums.FitOf(named.Across()) is { Holds: true } fit)
        {
            var (inputs, others) = (named.Noun(), named.Across().Noun());
            throw new ChannelFormatException(
                $"{names}, but it is the {others}s that sum to {Wording.Number(fit.Whole)}; "
                + $"pass --inputs-in {others}s, or --inputs-in {inputs}s --normalize");
        }

        if (named == Direction.Row)
            return named;
        if (!names.IsFirm)
        {
            throw new ChannelFormatException(
                $"{Wording.Quote(names.Rows ?? names.Columns)} may name the rows or the columns; {Advice}");
        }

        reading.Note($"Read one column per input, as {names}.");
        return named;
    }

    private static Direction ByDefault(Table table, ReadOptions options)
    {
        var sums = table.Sums;
        if (table is not { Height: > 1, Width: > 1 } || sums.AreEqual(Direction.Row))
            return Direction.Row;
        if (table.Frame.IsUnoriented)
        {
            throw new ChannelFormatException(
                "the outer keys may be inputs, or outputs as pandas writes them; "
                + "pass --inputs-in rows if they are inputs, and --inputs-in columns if not");
        }

        // As many trials for each input is how experiments are designed, but small counts also agree by chance.
        if (sums.AreOfIntegers && sums.AreEqual(Direction.Column) && !sums.OfColumns.Contains(0) && !options.Normalize)
        {
            throw new ChannelFormatException(
                $"every column sums to {Wording.Number(sums.OfColumns[0])} and the rows differ, so the inputs may be "
                + $"either; {Advice}");
        }

        return Direction.Row;
    }
}

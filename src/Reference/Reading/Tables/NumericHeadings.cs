namespace Capflow.Reference.Tabular;

/// <summary>Tells a header or labels made of numbers from data: by the sums, or else by the corner cell.</summary>
internal static class NumericHeadings
{
    private static readonly string[] NamesOfLabels =
        ["input", "in", "sent", "tx", "stimulus", "true", "actual", "label", "class", "index", "id", "unnamed: 0"];

    public static Table Remove(Table table, Reading reading)
    {
        var mayHaveHeader = table is { Header: null, Height: > 1 } && reading.Options.Header is null;
        var mayHaveLabels = table is { HasLabels: false, Width: > 1 } && reading.Options.Labels is null;

        // Beside labels, the corner speaks even for a header that adds up, as 0 and 1 do.
        if (mayHaveHeader && table.HasLabels && HasCorner(table, mayHaveLabels) && Numbering.IsIndex(table[0]))
            return table.WithFirstRowAsHeader();

        // Labels that repeat the header are labels, though 0 and 1 add up.
        if (mayHaveLabels && table.Header is { } header && double.IsNaN(header[table.Left]) && header.Numbers > 1
            && table.Columns[..2].Any(j => double.IsNaN(header[j]) && Repeats(header.Values, table, j)))
            return table.WithFirstColumnAsLabels();

        if (table.Sums.BestFit.Agreement == Agreement.Exact && !HasWordOnTop(table))
        {
            if (mayHaveHeader && CouldBeHeaderOfTwoOutputs(table))
                reading.Note($"Took the 0 and 1 on line {table.Rows[0].Line} for data; if not, pass --header yes.");
            return table;
        }

        if (mayHaveHeader && Numbering.CouldBe(table[0]) && HasCorner(table, mayHaveLabels))
            return Remove(table.WithFirstRowAsHeader(), reading);
        return BySums(table, mayHaveHeader, mayHaveLabels)
            ?? ByAppearance(table, mayHaveHeader, mayHaveLabels, reading.Options);
    }

    // The one header that is also a distribution. A valid matrix is never refused, but the doubt is worth a note.
    private static bool CouldBeHeaderOfTwoOutputs(Table table) =>
        table.Height > 2 && table[0] is [0, 1] && !Array.Exists(table.Column(0)[1..], double.IsInteger);

    /// <summary>The reading that adds up best, and among equals the one that keeps the most.</summary>
    private static Table? BySums(Table table, bool mayHaveHeader, bool mayHaveLabels)
    {
        List<Table> candidates = [table];
        if (mayHaveLabels)
            candidates.Add(table.WithFirstColumnAsLabels());
        if (mayHaveHeader)
            candidates.AddRange(candidates.ConvertAll(candidate => candidate.WithFirstRowAsHeader()));

        var (best, leastError) = ((Table?)null, double.PositiveInfinity);
        foreach (var candidate in candidates)
        {
            var body = Summaries.WithoutCertain(candidate);
            if (body.Sums.BestFit is { Holds: true } fit && fit.Error < leastError - Sums.Noise
                && IsCredible(body, table))
                (best, leastError) = (candidate, fit.Error);
        }

        return best;
    }

    // Rows that add up without the first column prove it is labels. They say nothing of the row above them, which may
    // simply be wrong, so that one must look like a header. With inputs in columns it is the other way round.
    private static bool IsCredible(Table body, Table whole)
    {
        var rowsAddUp = body.Sums.BestFit == body.Sums.RowFit && body.Sums.RowFit.Holds;
        return !HasWordOnTop(body)
            && (body.Header == whole.Header || (Names(HeaderCells(body), !rowsAddUp) && HasNoStrayText(body)))
            && (body.HasLabels == whole.HasLabels || Names(LabelCells(body), rowsAddUp));

        bool Names(double[] cells, bool isProven) =>
            isProven && Numbering.IsDistinct(cells) && (!body.Sums.AreOfIntegers || Numbering.CouldBe(cells))
            || (body.Sums.BestFit.Whole > 1 ? Numbering.IsIndex(cells) : cells.Length > 1 && Numbering.CouldBe(cells));
    }

    // "0, e, 1" is a header above labelled rows. Elsewhere it may as well be a row with a slip in it.
    private static bool HasNoStrayText(Table body) =>
        body.HasLabels || body.Header!.Numbers == body.Width;

    /// <summary>For counts, weights and faulty tables, whose sums prove nothing.</summary>
    private static Table ByAppearance(Table table, bool mayHaveHeader, bool mayHaveLabels, ReadOptions options)
    {
        if (mayHaveHeader && HasCorner(table, mayHaveLabels))
            (table, mayHaveHeader) = (table.WithFirstRowAsHeader(), false);
        if (mayHaveLabels && CornerAnnouncesLabels(table))
            (table, mayHaveLabels) = (table.WithFirstColumnAsLabels(), false);

        // Weights that do not add up are refused later, and the fault is easier to find without the index.
        var isReadable = table.Sums.AreOfIntegers || options.Normalize;
        if (mayHaveHeader && MayBeHeader(table))
        {
            table = !isReadable ? table.WithFirstRowAsHeader() : throw new ChannelFormatException(
                "the row may be a header or data; pass --header yes or --header no", table.Rows[0].Line);
        }

        if (mayHaveLabels && MayBeLabels(table))
        {
            table = !isReadable ? table.WithFirstColumnAsLabels() : throw new ChannelFormatException(
                "the column may be labels or data; pass --labels yes or --labels no",
                table.Rows[0].Line,
                table.Left + 1);
        }

        return table;
    }

    private static bool HasCorner(Table table, bool mayHaveLabels)
    {
        var top = table.Rows[0];
        if (table.LabelColumns is [.., var corner])
        {
            return Numbering.IsDistinct(table[0])
                && (top.IsBlank(corner) || IsNameOfLabels(top.TextAt(corner)) || Repeats(table[0], table, corner)
                    || (Roles.Of(top.TextAt(corner)) is not null && Numbering.IsIndex(Numbering.NumbersOf(table[0]))));
        }

        if (!mayHaveLabels || !double.IsNaN(top[table.Left]))
            return false;

        // A blank corner may be a zero that was left out, and a word there may be a slip, so the axes must agree.
        var (across, down) = (Numbering.NumbersOf(table[0]), Numbering.NumbersOf(table.Column(0)));
        return IsNameOfLabels(top.TextAt(table.Left))
            || (Numbering.IsIndex(across) && Numbering.IsIndex(down))
            || (Numbering.IsDistinct(across) && across.SequenceEqual(down))
            || (across.Length > 1 && double.IsNaN(table[0][1]) && Repeats(table[0], table, table.Columns[1]));
    }

    private static bool Repeats(ReadOnlySpan<double> header, Table table, int labels) =>
        Numbering.AreSame(header, table.ColumnOfFile(labels));

    private static bool MayBeHeader(Table table) =>
        IsSuspect(table[0], table.Height - 1)
        || (table.Rows[0].IsBlank(table.Left) && table.Rows[0].Numbers > 1 && Numbering.CouldBe(table[0])
            && table.Rows.Skip(1).All(row => row.Numbers == table.Width));

    private static bool CornerAnnouncesLabels(Table table) =>
        table.Header is { } header && Numbering.IsDistinct(table.Column(0))
        && !header.Names.Contains("false", StringComparer.OrdinalIgnoreCase)
        && (header.IsBlank(table.Left) || IsNameOfLabels(header.TextAt(table.Left))
            || (header.IsWord(table.Left) && header.Numbers > 1 && Numbering.CouldBe(table.Column(0)))
            || (header.IsWord(table.Left) && header.Numbers > header.Words)
            || (Roles.IsAnEnd(header.TextAt(table.Left)) && table.Height > 2 && Numbering.IsIndex(table.Column(0))));

    public static bool IsNameOfLabels(string? corner) =>
        corner is not null
        && (corner.Contains('\\') || NamesOfLabels.Contains(corner, StringComparer.OrdinalIgnoreCase)
            || (corner.Split('/') is [var rows, var columns] && Roles.IsAnEnd(rows) && Roles.IsAnEnd(columns)));

    // Two counts of 0 and 1 are common enough, unless the table is square without them.
    private static bool IsSuspect(ReadOnlySpan<double> cells, int othersAlongside) =>
        Numbering.IsIndex(cells) && (cells.Length > 2 || othersAlongside == cells.Length);

    private static bool MayBeLabels(Table table)
    {
        var cells = table.Column(0);
        if (IsSuspect(cells, table.Width - 1))
            return true;

        // Under a header, rising integers may be levels or doses.
        return table is { Header: not null, Width: > 2 }
            && (Numbering.IsIndex(cells) || (cells.Length > 2 && Numbering.CouldBe(cells)));
    }

    private static bool HasWordOnTop(Table table) =>
        table.Rows[0].Words > 0 && table.Columns.Any(table.Rows[0].IsWord);

    private static double[] HeaderCells(Table body) => Array.ConvertAll(body.Columns, j => body.Header![j]);

    private static double[] LabelCells(Table body) => body.ColumnOfFile(body.LabelColumns[^1]);
}

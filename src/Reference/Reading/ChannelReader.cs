namespace Capflow.Reference;

/// <summary>
/// Reads a channel from a table: delimited or printed text, a literal, JSON, a spreadsheet, or a NumPy, MATLAB or
/// Matrix Market file. Every number must prove to be an entry, a heading or a summary.
/// </summary>
public static class ChannelReader
{
    private const int MostBlocks = 256;

    /// <summary>Reads a channel from a string.</summary>
    /// <exception cref="ChannelFormatException">The text is not a channel, or could be two different ones.</exception>
    public static Channel Parse(string text, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        var reading = new Reading(options);
        return Interpret(TextFile.Read(new StringReader(text), reading), reading);
    }

    /// <summary>Reads a channel to the end of <paramref name="stream"/>. It need not seek, and stays open.</summary>
    /// <exception cref="ChannelFormatException">The bytes are not a channel, or could be either of two.</exception>
    public static Channel Read(Stream stream, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var reading = new Reading(options);
        return Interpret(FileFormats.Read(stream, reading), reading);
    }

    private static Channel Interpret(IEnumerable<Block> blocks, Reading reading)
    {
        var table = Choice.Pick(TablesIn(Few(blocks), reading), Understand, reading);
        Entries.Check(table, reading);
        var channel = Scaling.ToChannel(table, Orientation.OfInputs(table, reading), reading);

        reading.DeliverNotes();
        return channel;
    }

    /// <summary>One block for each table that could be the channel.</summary>
    private static List<Block> TablesIn(List<Block> blocks, Reading reading)
    {
        if (blocks.Count == 0)
            throw Outline.NoNumbers(lines: 0);
        if (blocks is [var only] && only.Rows.TrueForAll(row => row.IsPlain))
            return blocks;

        var tables = Reports.Remove(WrappedColumns.Join(blocks), reading);
        return reading.Options.Layout is null
            ? Few(tables.SelectMany(block => FourCounts.Unfold(block, reading)).SelectMany(Overlays.Separate))
            : tables;
    }

    /// <summary>A block's entries, with its headings set apart and its summaries gone.</summary>
    private static Table Understand(Block block, Reading reading)
    {
        if (block.Fault is { } fault)
            throw new ChannelFormatException(fault);
        if (block.IsBare)
        {
            var stated = reading.Options;
            reading = reading.With(stated with { Header = stated.Header ?? false, Labels = stated.Labels ?? false });
        }

        var outline = Outline.Find(block, reading);
        var table = LongTable.Pivot(outline, reading) ?? Headings.Remove(outline, reading);
        return Summaries.Remove(table, reading);
    }

    // Tables are compared in pairs.
    private static List<Block> Few(IEnumerable<Block> blocks)
    {
        var few = blocks.Take(MostBlocks + 1).ToList();
        return few.Count <= MostBlocks ? few : throw new ChannelFormatException(
            $"the file holds more than {MostBlocks} tables; keep one, or pass --layout matrix if they are one");
    }
}

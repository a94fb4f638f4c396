using System.IO.Compression;

namespace Capflow.Reference.Tabular;

/// <summary>Tells a file's format by its first bytes, and hands it to the reader of that format.</summary>
internal static class FileFormats
{
    public static IEnumerable<Block> Read(Stream stream, Reading reading)
    {
        var bytes = new PeekedStream(stream);
        return bytes.Head switch
        {
            [0x50, 0x4B, 3, 4, ..] => Guarded("workbook or .npz", () => ReadArchive(Whole(bytes), reading)),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Guarded("workbook", () => Workbook.Read(Whole(bytes), reading)),
            var head when NumPyFile.Begins(head) => Arrays(".npy file", () => [NumPyFile.Read(bytes)], reading),
            var head when MatFile.Begins(head) => Arrays("MAT-file", () => MatFile.Read(Whole(bytes)), reading),
            _ => TextFile.Read(TextDecoding.Open(bytes, reading.Note), reading),
        };
    }

    private static List<Block> ReadArchive(MemoryStream file, Reading reading)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);

        // An entry gives no more bytes than it declares.
        var budget = new UnpackingBudget(file.Length);
        foreach (var entry in archive.Entries)
            budget.Spend(entry.Length);

        if (archive.GetEntry("content.xml") is { } content)
            return OpenDocument.Read(content, reading);
        if (archive.Entries.All(entry => entry.Name.EndsWith(".npy", StringComparison.Ordinal)))
            return Arrays(".npz file", () => NumPyFile.ReadAll(archive), reading);
        return archive.Entries.Any(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase))
            ? Workbook.Read(file, reading)
            : throw new ChannelFormatException("the file is compressed; unpack it, or pipe it to standard input");
    }

    /// <summary>The matrices among a file's variables, or its only variable.</summary>
    private static List<Block> Arrays(string format, Func<List<Block>> read, Reading reading)
    {
        Sheets.RefuseOption(reading.Options);
        var arrays = Guarded(format, read);
        var matrices = arrays.FindAll(array => array is { Rows: [{ Length: > 1 }, _, ..] } or { Fault: not null });
        if (arrays.Count == 1 || matrices.Count == arrays.Count)
            return arrays;
        if (matrices.Count == 0)
            throw new ChannelFormatException("the file holds no matrix; for --samples, write its lists as CSV");

        var others = arrays.Except(matrices).Select(array => array.Place).ToList();
        reading.Note($"Skipped the single values and vectors, {Wording.List(others)}.");
        return matrices;
    }

    // Damage surfaces as whatever the zip, XML or record parser happens to throw.
    private static List<Block> Guarded(string format, Func<List<Block>> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not (ChannelFormatException or OutOfMemoryException))
        {
            throw new ChannelFormatException(
                $"the file begins as a {format} does, but is damaged, cut short or has a password");
        }
    }

    // These formats are read by seeking, and the stream may be a pipe.
    private static MemoryStream Whole(Stream stream)
    {
        var whole = new MemoryStream();
        stream.CopyTo(whole);
        whole.Position = 0;
        return whole;
    }
}

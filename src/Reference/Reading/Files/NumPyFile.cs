using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Capflow.Reference;

/// <summary>Reads what <c>numpy.save</c> and <c>numpy.savez</c> write. Pickled objects are never unpacked.</summary>
internal static partial class NumPyFile
{
    private const int LongestHeader = 1 << 16;

    public static bool Begins(ReadOnlySpan<byte> head) => head is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public static Block Read(Stream stream, string? name) =>
        TryRead(stream, name) ?? throw NumberArray.NotAMatrix(name, "holds text, objects or complex numbers");

    /// <summary>The arrays of numbers in an .npz. Those of labels are passed over.</summary>
    public static List<Block> ReadAll(ZipArchive archive)
    {
        if (archive.GetEntry("format.npy") is not null && archive.GetEntry("data.npy") is not null)
            throw new ChannelFormatException("the file holds a sparse matrix of SciPy; write it with scipy.io.mmwrite");

        return [.. archive.Entries.Select(entry =>
        {
            using var stream = entry.Open();
            return TryRead(stream, Path.GetFileNameWithoutExtension(entry.Name));
        }).OfType<Block>()];
    }

    private static Block? TryRead(Stream stream, string? name)
    {
        var header = ReadHeader(stream);
        if (Type().Match(header) is not { Success: true } match)
            return header.Contains("'descr'", StringComparison.Ordinal) ? null : throw new InvalidDataException();

        var kind = match.Groups["kind"].Value[0];
        var type = new NumberType(kind == 'b' ? 'u' : kind, match.Groups["size"].Value[0] - '0', match.Groups["order"].Value == ">");
        if (!type.IsKnown || Order().Match(header) is not { Success: true } order || Shape().Match(header) is not { Success: true } lengths)
            throw new InvalidDataException();

        long[] dimensions = [.. lengths.Groups[1].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture))];
        var shape = NumberArray.ShapeOf(dimensions) ?? throw NumberArray.NotAMatrix(name, $"has {dimensions.Length} dimensions");
        var array = dimensions.Length == 1 && name is not null && shape.Width > ChannelLimits.MaxSymbols
            ? null
            : NumberArray.Read(stream, type, shape, order.Groups[1].Value == "True", name);
        return array is null || stream.ReadByte() < 0 ? array : throw new ChannelFormatException("more data follows the array; save one array to a file");
    }

    // The magic, two bytes of version, the header's length, and the header: a Python dictionary.
    private static string ReadHeader(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.Latin1, leaveOpen: true);
        var start = reader.ReadBytes(8);
        var length = start[6] == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        return Begins(start) && start[6] is >= 1 and <= 3 && length <= LongestHeader
            ? new string(reader.ReadChars((int)length))
            : throw new InvalidDataException();
    }

    [GeneratedRegex(@"'descr': *'(?<order>[<>|=])(?<kind>[fiub])(?<size>[0-9])'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'fortran_order': *(True|False)")]
    private static partial Regex Order();

    [GeneratedRegex(@"'shape': *\((?: *(?>([0-9]+))L?,?)* *\)")]
    private static partial Regex Shape();
}

using System.IO.Compression;
using System.Text;

namespace Capflow.Tests.Support;

/// <summary>Writes NumPy and MATLAB files. A type is as NumPy names it: <c>&lt;f8</c>, <c>&gt;i2</c>.</summary>
internal static class ArrayFiles
{
    private const int Variable = 14, Compressed = 15;

    private static readonly Dictionary<string, int> MatTypes = new()
    {
        ["i1"] = 1,
        ["u1"] = 2,
        ["i2"] = 3,
        ["u2"] = 4,
        ["i4"] = 5,
        ["u4"] = 6,
        ["f4"] = 7,
        ["f8"] = 9,
        ["i8"] = 12,
        ["u8"] = 13,
    };

    public static string[] Types => [.. MatTypes.Keys.SelectMany(type => new[] { $"<{type}", $">{type}" })];

    public static byte[] Npy(int[][] matrix, string type = "<i8", bool isByColumn = false, int version = 1) => Npy(
        $"{{'descr': '{type}', 'fortran_order': {isByColumn}, 'shape': ({matrix.Length}, {matrix[0].Length}), }}",
        Encode(isByColumn ? ByColumn(matrix) : matrix.SelectMany(row => row), type),
        version);

    public static byte[] Npy(string header, byte[] data, int version = 1) =>
    [
        0x93, .. "NUMPY"u8, (byte)version, 0, .. Encode([header.Length + 1], version == 1 ? "<u2" : "<u4"),
        .. Encoding.ASCII.GetBytes($"{header}\n"), .. data,
    ];

    public static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using var stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return file.ToArray();
    }

    /// <summary>A MAT-file whose byte order is <c>&lt;</c> or <c>&gt;</c>.</summary>
    public static byte[] Mat(char order, params byte[][] variables) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
        .. Encode([0x0100, 'M' << 8 | 'I'], $"{order}u2"),
        .. variables.SelectMany(bytes => bytes),
    ];

    public static byte[] Dense(string name, int[][] matrix, string type = "<f8", int[]? dimensions = null) =>
        Array(type[0], kind: 6, dimensions ?? [matrix.Length, matrix[0].Length], name, Numbers(ByColumn(matrix), type));

    public static byte[] Sparse(string name, int[][] matrix, char order = '<')
    {
        var columns = Enumerable.Range(0, matrix[0].Length)
            .Select(j => Enumerable.Range(0, matrix.Length).Where(i => matrix[i][j] != 0).ToList()).ToList();
        var starts = Enumerable.Range(0, columns.Count + 1).Select(j => columns.Take(j).Sum(rows => rows.Count));
        return Array(order, kind: 5, [matrix.Length, columns.Count], name,
        [
            .. Numbers(columns.SelectMany(rows => rows), $"{order}i4"),
            .. Numbers(starts, $"{order}i4"),
            .. Numbers(ByColumn(matrix).Where(value => value != 0), $"{order}f8"),
        ]);
    }

    public static byte[] Structure(string name, string field, byte[] value) => Array('<', kind: 2, [1, 1], name,
        [.. Numbers([32], "<i4"), .. Element('<', 1, Encoding.ASCII.GetBytes(field.PadRight(32, '\0'))), .. value]);

    public static byte[] Compress(byte[] variable, char order = '<')
    {
        var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Fastest))
            stream.Write(variable);
        return [.. Encode([Compressed, packed.ToArray().Length], $"{order}u4"), .. packed.ToArray()];
    }

    public static byte[] Encode(IEnumerable<int> values, string type) => [.. values.SelectMany(value =>
    {
        var bytes = type[1..] switch
        {
            "f8" => BitConverter.GetBytes((double)value),
            "f4" => BitConverter.GetBytes((float)value),
            _ => BitConverter.GetBytes((long)value)[..(type[2] - '0')],
        };
        return type[0] == '>' ? bytes.Reverse() : bytes;
    })];

    private static byte[] Array(char order, int kind, int[] dimensions, string name, byte[] data) =>
        Element(order, Variable,
        [
            .. Numbers([kind, 0], $"{order}u4"), .. Numbers(dimensions, $"{order}i4"),
            .. Element(order, 1, Encoding.ASCII.GetBytes(name)), .. data,
        ]);

    private static byte[] Numbers(IEnumerable<int> values, string type) =>
        Element(type[0], MatTypes[type[1..]], Encode(values, type));

    private static byte[] Element(char order, int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Encode([data.Length << 16 | type], $"{order}u4"), .. data, .. new byte[4 - data.Length]]
        : [.. Encode([type, data.Length], $"{order}u4"), .. data, .. new byte[-data.Length & 7]];

    private static IEnumerable<int> ByColumn(int[][] matrix) =>
        Enumerable.Range(0, matrix[0].Length).SelectMany(j => matrix.Select(row => row[j]));
}

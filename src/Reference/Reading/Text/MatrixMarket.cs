using System.Globalization;

namespace Capflow.Reference;

/// <summary>Reads the Matrix Market exchange format: a banner, a line of sizes, then coordinates or a dense array.</summary>
internal static class MatrixMarket
{
    public static bool Begins(string line) => line.TrimStart('%').StartsWith("MatrixMarket ", StringComparison.OrdinalIgnoreCase) && line[0] == '%';

    public static Block Read(TextWindow text)
    {
        text.TryReadLine(out var banner);
        if (Words(banner.ToString().ToLowerInvariant()) is not
            [_, "matrix", ("coordinate" or "array") and var format, ("real" or "double" or "integer" or "unsigned-integer" or "pattern") and var field, ("general" or "symmetric") and var symmetry])
            throw new ChannelFormatException("only a general or symmetric Matrix Market matrix of real numbers is a channel", 1);

        var isSparse = format == "coordinate";
        var (line, sizes) = Next(text, isSparse ? 3 : 2) ?? throw new ChannelFormatException("the line of sizes is missing");
        var (height, width) = (Whole(sizes[0], int.MaxValue, line), Whole(sizes[1], int.MaxValue, line));
        var matrix = NumberArray.Zeros(height, width);
        var isSymmetric = symmetry == "symmetric";
        if (isSymmetric && height != width)
            throw new ChannelFormatException("a symmetric matrix must be square", line);

        var expected = isSparse ? Whole(sizes[2], int.MaxValue, line) : isSymmetric ? height * (height + 1) / 2 : height * width;
        var (i, j) = (-1, 0);
        for (var read = 0; read < expected; read++)
        {
            (line, var cells) = Next(text, !isSparse ? 1 : field == "pattern" ? 2 : 3)
                ?? throw new ChannelFormatException($"the file ends after {read} of its {expected} entries");

            // An array goes down the columns, and a symmetric one begins each at the diagonal.
            (i, j) = isSparse ? (Whole(cells[0], height, line) - 1, Whole(cells[1], width, line) - 1)
                : i + 1 < height ? (i + 1, j)
                : (isSymmetric ? j + 1 : 0, j + 1);
            var value = cells.Length == 2 ? 1 : Value(cells[^1], line);
            matrix[i][j] += value;
            if (isSymmetric && i != j)
                matrix[j][i] += value;
        }

        return Next(text, cells: null) is var (extra, _)
            ? throw new ChannelFormatException($"there are more entries than the {expected} announced", extra)
            : NumberArray.ToBlock(matrix, name: null);
    }

    private static (int Line, string[] Cells)? Next(TextWindow text, int? cells)
    {
        for (var number = text.Line; text.TryReadLine(out var line); number = text.Line)
        {
            var words = Words(Remarks.Strip(line).ToString());
            if (words.Length == 0)
                continue;

            return words.Length == (cells ?? words.Length)
                ? (number, words)
                : throw new ChannelFormatException($"the line has {Wording.Count(words.Length, "value")}, not {cells}", number);
        }

        return null;
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static int Whole(string word, int most, int line) =>
        int.TryParse(word, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= most
            ? number
            : throw new ChannelFormatException($"{Wording.Quote(word)} is not a whole number from 1 to {most}", line);

    private static double Value(string word, int line) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) && value >= 0
            ? value
            : throw new ChannelFormatException($"{Wording.Quote(word)} is not a count or a probability", line);
}

namespace Capflow.Reference;

/// <summary>A matrix from a format that holds numbers alone. Its rows stand for lines.</summary>
internal static class NumberArray
{
    /// <summary>The rows and columns of an array; null if more than two of its dimensions are above 1.</summary>
    public static (long Height, long Width)? ShapeOf(long[] dimensions) =>
        (dimensions.Length > 2 ? Array.FindAll(dimensions, length => length != 1) : dimensions) switch
        {
            [] => (1, 1),
            [var length] => (1, length),
            [var height, var width] => (height, width),
            _ => null,
        };

    public static ChannelFormatException NotAMatrix(string? name, string what) =>
        new($"{(name is null ? "the array" : Wording.Quote(name))} {what}; save one matrix of real numbers");

    public static double[][] Zeros(long height, long width) => ChannelLimits.Allow(height, width)
        ? [.. Enumerable.Range(0, (int)height).Select(_ => new double[width])]
        : throw RowCollector.TooLarge();

    /// <summary>Reads a dense array. Memory is taken as the bytes come, so a false size costs none.</summary>
    public static Block Read(Stream stream, NumberType type, (long Height, long Width) shape, bool isByColumn, string? name)
    {
        if (!ChannelLimits.Allow(shape.Height, shape.Width))
            throw RowCollector.TooLarge();

        var (count, length) = isByColumn ? (shape.Width, shape.Height) : shape;
        double[][] lines = [.. Enumerable.Range(0, (int)count).Select(_ => type.Read(stream, (int)length))];
        return ToBlock(isByColumn ? [.. Enumerable.Range(0, (int)length).Select(i => Array.ConvertAll(lines, line => line[i]))] : lines, name);
    }

    public static Block ToBlock(double[][] matrix, string? name) => new([.. matrix.Select(ToRow)]) { Name = name, IsBare = true };

    private static Row ToRow(double[] values, int index) => Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var j
        ? throw new ChannelFormatException($"row {index + 1}, column {j + 1} is {Wording.Number(values[j])}, which is not a number")
        : new Row(index + 1, values, details: null);
}

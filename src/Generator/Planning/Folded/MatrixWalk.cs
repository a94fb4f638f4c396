using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// How a folded core walks a matrix. A word of memory holds one group of adjacent entries of a row, one for each lane,
/// and either product reads every word once: by rows the lanes share one sum, by columns each has its own.
/// </summary>
internal sealed record MatrixWalk(Operation.Table Table, int Lanes)
{
    public const int MaxLanes = 256;

    /// <summary>Words in a row.</summary>
    public int Groups => (Table.Columns + Lanes - 1) / Lanes;

    public int Words => Table.Rows * Groups;

    /// <summary>Lanes that hold a column in a row's last word.</summary>
    public int LastLanes => Table.Columns - (Groups - 1) * Lanes;

    /// <summary>More lanes than columns would idle; more than rows would finish columns faster than one a cycle.</summary>
    public static MatrixWalk Of(Matrix matrix, int lanes) => lanes is >= 1 and <= MaxLanes
        ? new(matrix.Table, Math.Min(lanes, Math.Min(matrix.Rows, matrix.Columns)))
        : throw new GeneratorException($"A folded core has 1 to {MaxLanes} lanes, not {lanes}.");

    /// <summary>The entries in the order of the memory, with zeros in the lanes that a row's last word leaves over.</summary>
    public long[] Arrange(long[] entries) => LastLanes == Lanes
        ? entries
        : [.. entries.Chunk(Table.Columns).SelectMany(row => row.Concat(new long[Lanes - LastLanes]))];
}

using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// How a folded core walks a matrix. A word of memory is a tile of it, with an entry for each lane, and either product
/// reads every word once. A tile is mostly a piece of one row. With many lanes it is several rows deep, so that few
/// columns finish at once, and they have left, one a cycle, soon after the last word is read.
/// </summary>
internal sealed record MatrixWalk(Operation.Table Table, int Depth, int Breadth)
{
    public const int MaxLanes = 256;

    // A deeper tile takes more adders and memories, so it has to save this share of the cycles.
    private const double WorthDepth = 0.9;

    public int Lanes => Depth * Breadth;

    /// <summary>Tiles along a row.</summary>
    public int Groups => (Table.Columns + Breadth - 1) / Breadth;

    /// <summary>Tiles down a column.</summary>
    public int Bands => Table.Rows / Depth;

    public int Words => Bands * Groups;

    /// <summary>The columns of a row's last tile.</summary>
    public int LastBreadth => Table.Columns - (Groups - 1) * Breadth;

    private int Cycles => 2 * Words + LastBreadth + Depth;

    /// <summary>More lanes than rows or columns would idle, or finish sums faster than one a cycle.</summary>
    public static MatrixWalk Of(Matrix matrix, int lanes, bool mayBeDeep)
    {
        if (lanes is < 1 or > MaxLanes)
            throw new GeneratorException($"A folded core has 1 to {MaxLanes} lanes, not {lanes}.");

        var flat = new MatrixWalk(matrix.Table, 1, Math.Min(lanes, Math.Min(matrix.Rows, matrix.Columns)));
        return Enumerable.Range(1, mayBeDeep ? int.Log2(flat.Lanes) : 0)
            .Select(power => flat with { Depth = 1 << power, Breadth = flat.Lanes >> power })
            .Where(deep => deep.Lanes == flat.Lanes && matrix.Rows % deep.Depth == 0 && deep.Bands > 1)
            .Where(deep => deep.Cycles <= WorthDepth * flat.Cycles)
            .MinBy(deep => deep.Cycles) ?? flat;
    }

    /// <summary>What the memory for one row of the tiles holds, with zeros beyond the last column.</summary>
    public long[] Arrange(long[] entries, int row) => Depth == 1 && LastBreadth == Breadth
        ? entries
        : [.. entries.Chunk(Table.Columns)
            .Where((_, k) => k % Depth == row)
            .SelectMany(words => words.Concat(new long[Breadth - LastBreadth]))];
}

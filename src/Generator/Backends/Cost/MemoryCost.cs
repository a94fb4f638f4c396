using Capflow.Generator.Logic;

namespace Capflow.Generator.Cost;

/// <summary>A memory with its read register, put in block RAM or in logic by Yosys's own rule.</summary>
internal static class MemoryCost
{
    // Yosys prices a block at this many bits of RAM in logic, and a bit of ROM at a sixteenth of one of those.
    private const int BlockPrice = 64;
    private const int WordsPerLut = 16;
    private const double PerChoice = 0.8;

    public static Tally Of(Memory memory, Target target, double portLuts)
    {
        var (depth, isRom) = (memory.Words.Length!.Value, memory.Write is null);
        var width = isRom ? VaryingBits(memory) : memory.Words.Width;
        var (blocks, banks) = (int.MaxValue, 0);
        foreach (var portWidth in target.IsIce40 ? [2, 4, 8, 16] : (int[])[1, 2, 4, 9, 18, 36])
        {
            var deep = (depth - 1) / (target.RamBlockBits / portWidth) + 1;
            if ((deep * width + portWidth - 1) / portWidth is var needed && needed < blocks)
                (blocks, banks) = (needed, deep);
        }

        if (target.LutRam is var (words, lutsPerBit, deepest) && !memory.InBlocks && depth <= (isRom ? 4 : 1) * deepest)
        {
            var luts = (depth + words - 1) / words * width * (isRom ? 1 : lutsPerBit);
            return new() { Luts = portLuts + luts + PerChoice * ((depth - 1) / words) * width / 2, FlipFlops = width };
        }

        if (memory.InBlocks || (double)depth * width / (isRom ? WordsPerLut : 1) > (double)blocks * BlockPrice + 2)
            return new() { BlockRams = blocks, Luts = portLuts + PerChoice * (banks - 1) * width };
        if (!isRom)
        {
            return new()
            {
                FlipFlops = (depth + 1) * width,
                LoneFlipFlops = depth * width,
                Luts = portLuts + PerChoice * (depth - 1) * width + depth,
            };
        }

        // A shallow ROM has few distinct columns, and equal ones are merged.
        var columns = depth < 4 ? Math.Min(width, (1 << depth) - 2) : width;
        var leaves = (depth + WordsPerLut - 1) / WordsPerLut;
        return new() { FlipFlops = columns, Luts = columns * (leaves + PerChoice * (leaves - 1)) };
    }

    /// <summary>The bits that are not the same in every word; the others are not stored.</summary>
    private static int VaryingBits(Memory memory)
    {
        var (words, fields) = (memory.Contents, memory.Words.Width / memory.FieldWidth);
        return Enumerable.Range(0, fields).Sum(field =>
        {
            var varying = 0L;
            var span = words.Span;
            for (var k = field; k < span.Length; k += fields)
                varying |= span[k] ^ span[field];
            return (int)long.PopCount(varying & (1L << memory.FieldWidth) - 1);
        });
    }
}

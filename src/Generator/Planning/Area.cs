namespace Capflow.Generator;

/// <summary>What a design uses, or what a part has.</summary>
public sealed class Area
{
    internal Area(int luts, int flipFlops, int dsps, int blockRams) =>
        (Luts, FlipFlops, Dsps, BlockRams) = (luts, flipFlops, dsps, blockRams);

    /// <summary>Look-up tables, those used as memory or for carries included.</summary>
    public int Luts { get; }

    /// <summary>Flip-flops outside DSPs and RAMs.</summary>
    public int FlipFlops { get; }

    /// <summary>Hard multipliers.</summary>
    public int Dsps { get; }

    /// <summary>Blocks of RAM, in the part's own size.</summary>
    public int BlockRams { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Luts} LUTs, {FlipFlops} flip-flops, {Dsps} DSPs, {BlockRams} block RAMs";

    internal bool FitsIn(Area capacity, double share = 1) =>
        Luts <= share * capacity.Luts && FlipFlops <= share * capacity.FlipFlops
        && Dsps <= share * capacity.Dsps && BlockRams <= share * capacity.BlockRams;
}

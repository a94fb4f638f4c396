namespace Capflow.Generator.Logic;

/// <summary>What logic is planned for.</summary>
/// <param name="Timing">Where registers go.</param>
/// <param name="Tiling">How products are cut up; null leaves that to synthesis, as portable Verilog must.</param>
internal sealed record Fabric(Timing Timing, Tiling? Tiling = null)
{
    /// <summary>
    /// From the factors of a shared multiplier to its product: at least a register on either side of it.
    /// </summary>
    public int LoanCycles { get; init; } = 2;

    /// <summary>
    /// Whether function units borrow their multipliers too, which saves DSPs and costs cycles and LUTs.
    /// </summary>
    public bool UnitsBorrow { get; init; } = true;

    /// <summary>Whether a shallow memory takes whole blocks of RAM rather than flip-flops.</summary>
    public bool PrefersBlocks { get; init; }

    public bool InBlocks(Net memory) => PrefersBlocks && memory.Length > 2;
}

namespace Capflow.Generator.Logic;

/// <summary>What logic is planned for.</summary>
/// <param name="Timing">Where registers go.</param>
/// <param name="Tiling">How products are cut up; null leaves that to synthesis, as portable Verilog must.</param>
internal sealed record Fabric(Timing Timing, Tiling? Tiling = null)
{
    /// <summary>From the factors of a shared multiplier to its product: at least a register on either side of it.</summary>
    public int LoanCycles { get; init; } = 2;
}

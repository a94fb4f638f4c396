using Capflow.Generator.Synthesis;

namespace Capflow.Tests.Generator.Synthesis;

public sealed class CellCountsTests
{
    [Theory]
    [InlineData(""" "SB_LUT4": 9, "SB_CARRY": 5, "SB_DFF": 1, "SB_DFFESR": 2, "SB_MAC16": 2, "SB_RAM40_4K": 3 """)]
    [InlineData(""" "LUT4": 1, "CCU2C": 1, "TRELLIS_DPR16X4": 1, "TRELLIS_FF": 3, "MULT18X18D": 2, "DP16KD": 3 """)]
    [InlineData(""" "LUT6": 5, "RAM32M": 1, "FDRE": 2, "FDSE": 1, "DSP48E1": 2, "RAMB36E1": 1, "RAMB18E1": 1 """)]
    public void Each_familys_cells_are_counted_as_its_data_sheet_does(string cells) => Assert.Equal(
        "9 LUTs, 3 flip-flops, 2 DSPs, 3 block RAMs",
        CellCounts.Read($$"""{ "design": { "num_cells_by_type": { {{cells}} } } }""").ToString());
}

using System.Text.Json;

namespace Capflow.Generator.Synthesis;

/// <summary>Turns Yosys's cell counts into the resources that data sheets list.</summary>
internal static class CellCounts
{
    /// <param name="statistics">What <c>stat -json</c> printed for a flattened design.</param>
    public static Area Read(string statistics)
    {
        var cells = JsonElement.Parse(statistics).GetProperty("design").GetProperty("num_cells_by_type");
        return new Area(Total(Luts), Total(FlipFlops), Total(Dsps), Total(BlockRams));

        int Total(Func<string, int> cost) =>
            cells.EnumerateObject().Sum(cell => cost(cell.Name) * cell.Value.GetInt32());
    }

    // Carry cells, shift registers and distributed RAM are made of LUTs, except on iCE40.
    private static int Luts(string cell) => cell switch
    {
        "SB_LUT4" or "LUT1" or "LUT2" or "LUT3" or "LUT4" or "LUT5" or "LUT6" or "INV" => 1,
        "SRL16E" or "SRLC32E" or "RAM32X1S" or "RAM64X1S" => 1,
        "CCU2C" or "RAM32X1D" or "RAM64X1D" or "RAM128X1S" => 2,
        "RAM32M" or "RAM64M" or "RAM128X1D" or "RAM256X1S" => 4,
        "TRELLIS_DPR16X4" => 6,
        _ => 0,
    };

    private static int FlipFlops(string cell) =>
        cell is "TRELLIS_FF" or ['F', 'D', ..] || cell.StartsWith("SB_DFF", StringComparison.Ordinal) ? 1 : 0;

    private static int Dsps(string cell) => cell is "SB_MAC16" or "MULT18X18D" or "DSP48E1" ? 1 : 0;

    private static int BlockRams(string cell) => cell switch
    {
        "SB_RAM40_4K" or "DP16KD" or "PDPW16KD" or "RAMB18E1" => 1,
        "RAMB36E1" => 2,
        _ => 0,
    };
}

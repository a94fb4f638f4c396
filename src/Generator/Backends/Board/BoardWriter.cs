using Capflow.Generator.Bus;
using Capflow.Generator.Output;
using Capflow.Generator.Planning;
using Capflow.Generator.Verilog;

namespace Capflow.Generator.Boards;

/// <summary>A whole design for a board: the wrapped core behind a UART, its pins, and a Makefile.</summary>
internal sealed class BoardWriter(Plan plan, Board board, AxiLiteWriter bus)
{
    public Board Board => board;

    public string Top => $"{plan.Name}_board";

    public string Bitstream => $"{plan.Name}.bin";

    public int ClocksPerBit => board.ClockMhz * 1_000_000 / BridgeProtocol.Baud;

    /// <summary>What goes round the bus wrapper, top module first.</summary>
    public IReadOnlyList<GeneratedFile> Sources => field ??=
    [
        VerilogWriter.File(Top, Render("top")),
        VerilogWriter.File($"{plan.Name}_bridge", Render("bridge")),
        VerilogWriter.File($"{plan.Name}_uart", Render("uart")),
    ];

    public GeneratedFile Pins => GeneratedFile.Tidy($"{plan.Name}.pcf", Render("pins"));

    /// <summary>For Yosys to apply to any iCE40 netlist that is to be routed.</summary>
    public static GeneratedFile CarryMap(string name) =>
        GeneratedFile.Tidy($"{name}.techmap", Templates.Render("board/carries", new { Provenance.Notice }));

    /// <param name="inner">The core and its wrapper.</param>
    public GeneratedFile Makefile(IEnumerable<GeneratedFile> inner) =>
        GeneratedFile.Tidy("Makefile", Templates.Render("board/makefile", new
        {
            Provenance.Notice,
            plan.Name,
            Top,
            board,
            board.Target.YosysCommand,
            part = string.Join(' ', board.Target.NextpnrArguments!),
            sources = Sources.Concat(inner).ToList(),
        }));

    /// <summary>The C++ that puts the Verilated top module behind a pseudo-terminal.</summary>
    public string Simulation() => Render("simulation");

    private string Render(string template) => bus.Map.IndexBits > BridgeProtocol.IndexBits
        ? throw new GeneratorException($"A board has room for only {1 << BridgeProtocol.IndexBits} registers.")
        : Templates.Render($"board/{template}", new
        {
            Provenance.Notice,
            plan.Name,
            Top,
            wrapper = bus.ModuleName,
            board,
            bus.Map.IndexBits,
            BridgeProtocol.Baud,
            ClocksPerBit,
            timerBits = int.Log2(ClocksPerBit - 1) + 1,
            blinkBit = int.Log2(board.ClockMhz * 1_000_000) - 1,
            residue = $"{BridgeProtocol.Residue:X8}",
        });
}

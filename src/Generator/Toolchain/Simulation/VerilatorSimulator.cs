using Capflow.Generator.Output;
using Capflow.Generator.Tools;

namespace Capflow.Generator.Simulation;

/// <summary>Compiles the testbench to a program: slow to start, and fast from then on.</summary>
internal sealed class VerilatorSimulator : Simulator
{
    private const string Folder = "verilated";
    private const string Program = "sim";
    private const string Units = "units.mk";

    // Verilator gives up on a generate loop at a multiple of --unroll-count.
    private const int DefaultUnrollCount = 64;
    private const int GenerateTurnsPerCount = 16;

    private static readonly string[] Options =
    [
        "-j", "0", "--Mdir", Folder, "-o", Program, "--prefix", "Vsim",

        // The testbench widens its arguments freely, and the cell models are not ours.
        "-Wno-fatal", "-Wno-lint", "-Wno-style", "--timescale", "1ns/1ns",

        // There is no X here, so what Icarus would show as X is random instead.
        "--x-assign", "unique", "--x-initial", "unique",

        // The C++ compiler's time grows faster than a function's length, and tables make very long ones.
        "--output-split-cfuncs", "1000", "--expand-limit", "4",
        "-MAKEFLAGS", $"-f ../{Units} VM_PARALLEL_BUILDS=1 VM_FAST=every_cycle VM_SLOW=once",
    ];

    public override string Name => "Verilator";

    /// <summary>A C++ file that drives the design; null for a testbench, which drives itself.</summary>
    public string? Main { get; init; }

    public bool Optimizes { get; init; } = true;

    public override async Task<(Tool Program, string[] Arguments)> BuildAsync(
        ToolRunner runner, Design design, CancellationToken cancellation)
    {
        if (runner.WorkingDirectory.Any(char.IsWhiteSpace))
        {
            throw new GeneratorException(
                $"Verilator cannot build in '{runner.WorkingDirectory}'; set TMPDIR to a path without spaces.");
        }

        var units = Templates.Render("verilator_units", new { });
        await File.WriteAllTextAsync(Path.Combine(runner.WorkingDirectory, Units), units + "\n", cancellation);

        string[] tracing = design.DumpsWaveform ? ["--trace", "--trace-max-array", "4096"] : [];
        var unrollCount = Math.Max(DefaultUnrollCount, design.LongestLoop / GenerateTurnsPerCount + 1);
        string[] driver = Main is null ? ["--binary", "--timing"] : ["--cc", "--exe", "--build", Main];
        var level = Optimizes ? "-O1" : "-O0";
        string[] arguments =
        [
            .. driver, .. Options, .. tracing, "-MAKEFLAGS", $"OPT_FAST={level} OPT_SLOW=-O0 OPT_GLOBAL={level}",
            "--unroll-count", $"{unrollCount}", "--top-module", design.Top, .. design.Arguments,
        ];
        var build = await runner.RunAsync(Tool.Verilator, arguments, cancellation);
        if (build.ExitCode != 0)
        {
            // Verilator's package does not bring these, and its own message does not say how to get them.
            foreach (var tool in (Tool[])[Tool.Make, Tool.Gxx])
                await runner.RunAsync(tool, ["--version"], cancellation);
            throw ToolException.Failed(build);
        }

        var program = Tool.Verilator with { Executable = Path.Combine(runner.WorkingDirectory, Folder, Program) };
        return (program, ["+verilator+rand+reset+2", "+verilator+seed+1"]);
    }
}

using System.CommandLine;
using Capflow.Cli.Options;
using Capflow.Cli.Printing;
using Capflow.Generator.Emission;
using Capflow.Generator.Simulation;

namespace Capflow.Cli.Commands;

/// <summary><c>capflow cosim</c>: Verilog, emulator and reference side by side.</summary>
internal sealed class CosimCommand : CapflowCommand
{
    private readonly CircuitOptions _circuit = new();
    private readonly ReportOptions _report = new();
    private readonly TimeoutOption _timeout = new();
    private readonly Option<string?> _out = Checked.Text("--out", "FOLDER", "Also keep the emitted core here");
    private readonly Option<string?> _vcd = Checked.Text("--vcd", "FILE", "Write a waveform of the core's signals");

    private readonly ChoiceOption<Simulator> _simulator = new(
        "--simulator",
        "Icarus starts at once; Verilator compiles first, and is for long runs",
        ("icarus", Simulator.Icarus),
        ("verilator", Simulator.Verilator));

    private readonly Option<bool> _netlist = new("--netlist")
    {
        Description = "Simulate the netlist that Yosys makes for the iCE40 UP5K, in place of the Verilog",
    };

    public CosimCommand(Terminal terminal)
        : base("cosim", "Simulate the Verilog, and compare every iteration with the emulator bit for bit.", terminal) =>
        AddOptions([.. _circuit.All, _simulator, _netlist, _out, _vcd, _timeout.Option, .. _report.All]);

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (problem, core) = await _circuit.ReadAsync(parsed, Terminal, cancellation);
        var files = core.Files;
        if (parsed.GetValue(_out) is { } folder)
            files.WriteTo(folder);

        var result = await SimulateAsync(files, parsed, cancellation);
        var report = new RunReport(core, result.Simulated, problem, cancellation);
        if (_report.WantsJson(parsed))
            PrintJson(report, result, core.CyclesPerIteration);
        else
            PrintText(report, result, core.CyclesPerIteration, _report.ReadUnit(parsed), parsed.GetValue(_netlist));

        if (result.Match)
            return report.Judge(Terminal);

        Terminal.Note($"The Verilog differs from the emulator, first at {result.FirstDifference}.");
        return ExitCode.CheckFailed;
    }

    private async Task<CosimResult> SimulateAsync(CoreFiles files, ParseResult parsed, CancellationToken cancellation)
    {
        using var progress = new StageProgress(Terminal);
        var cosimulation = new Cosimulation(files)
        {
            Simulator = _simulator.Read(parsed),
            Netlist = parsed.GetValue(_netlist),
            VcdPath = parsed.GetValue(_vcd),
            Timeout = _timeout.Read(parsed),
            OnProgress = progress.Show,
        };
        return await cosimulation.RunAsync(cancellation);
    }

    private void PrintJson(RunReport report, CosimResult result, int cyclesPerIteration)
    {
        var json = report.ToJson();
        json["match"] = result.Match;
        json["first_difference"] = result.FirstDifference;
        json["cycles"] = result.Cycles;
        json["cycles_per_iteration"] = cyclesPerIteration;
        Json.Print(Terminal.Out, json);
    }

    private void PrintText(RunReport report, CosimResult result, int cyclesPerIteration, Unit unit, bool isNetlist)
    {
        var agreement = isNetlist
            ? "yes: both bounds at every iteration and z at the end, bit for bit"
            : "yes: z and both bounds, bit for bit, at every iteration";
        TextTable.Print(Terminal.Out,
        [
            RunReport.Header(unit),
            report.Row(isNetlist ? "netlist" : "verilog", result.Simulated, unit),
            report.Row("emulator", result.Emulated, unit),
            report.ReferenceRow(unit),
        ]);
        Terminal.Out.WriteLine();
        TextTable.Print(Terminal.Out,
        [
            ["match", result.Match ? agreement : $"no: {result.FirstDifference}"],
            ["cycles", $"{result.Cycles}, {cyclesPerIteration} an iteration"],
            ["z", report.Distribution],
        ]);
    }
}

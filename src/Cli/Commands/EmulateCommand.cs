using System.CommandLine;
using System.Text.Json.Nodes;
using Capflow.Cli.Options;
using Capflow.Cli.Printing;
using Capflow.Generator;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;

namespace Capflow.Cli.Commands;

/// <summary><c>capflow emulate</c>: the circuit in fixed point, beside the reference.</summary>
internal sealed class EmulateCommand : CapflowCommand
{
    private const int FewSignals = 5;

    private readonly CircuitOptions _circuit = new();
    private readonly ReportOptions _report = new();
    private readonly Option<bool> _signals = new("--signals") { Description = "List every signal, not just a few" };

    public EmulateCommand(Terminal terminal)
        : base(
            "emulate",
            "Run the circuit bit for bit in software, and report each signal's format and error.",
            terminal) =>
        AddOptions([.. _circuit.All, _signals, .. _report.All]);

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (problem, core) = await _circuit.ReadAsync(parsed, Terminal, cancellation);
        var probe = new SignalProbe(core.Datapath);
        var run = Run(core, probe, cancellation);
        var report = new RunReport(core, run, problem, cancellation);

        if (_report.WantsJson(parsed))
        {
            var json = report.ToJson();
            json["signals"] = new JsonArray([.. probe.Reports.Select(ToJson)]);
            Json.Print(Terminal.Out, json);
        }
        else
        {
            var unit = _report.ReadUnit(parsed);
            TextTable.Print(
                Terminal.Out, [RunReport.Header(unit), report.Row("emulator", run, unit), report.ReferenceRow(unit)]);
            Terminal.Out.WriteLine($"\nz  {report.Distribution}\n");
            PrintSignals(probe.Reports, parsed.GetValue(_signals));
        }

        return report.Judge(Terminal);
    }

    private RunResult Run(Core core, SignalProbe probe, CancellationToken cancellation)
    {
        using var progress = new ProgressLine(Terminal);
        void Observe(Emulator emulator)
        {
            probe.Observe(emulator);
            if (progress.IsWatched)
            {
                progress.Report(
                    $"iteration {emulator.Iterations}: {emulator.Result.Upper - emulator.Result.Lower:G2} bit wide");
            }
        }

        return core.Files.NewEmulator().Run(Observe, cancellation);
    }

    // The few are where a width is chosen and most is lost. A margin's "error" is only its size.
    private void PrintSignals(IReadOnlyList<SignalReport> all, bool wantsAll)
    {
        var few = all.Where(report => report.Signal is { HasChosenWidth: true, Operation: not Operation.Margin })
            .OrderByDescending(report => report.WorstError)
            .Take(FewSignals);
        string[] header = ["signal", "format", "worst error", "saturations", "equation"];
        TextTable.Print(Terminal.Out, [header, .. (wantsAll ? all : few).Select(ToRow)]);
        if (!wantsAll)
            Terminal.Out.WriteLine($"\nThese have the largest errors; --signals lists all {all.Count}.");
    }

    private static JsonObject ToJson(SignalReport report) => new()
    {
        ["name"] = report.Signal.Name,
        ["format"] = $"{report.Format}",
        ["width"] = report.Format.Width,
        ["fraction_bits"] = report.Format.FractionBits,
        ["worst_error"] = Json.Number(report.WorstError),
        ["saturations"] = report.Saturations,
    };

    private static string[] ToRow(SignalReport report) =>
    [
        report.Signal.Name,
        $"{report.Format}",
        report.WorstError == 0 ? "0" : $"{report.WorstError:0.0e0}",
        $"{report.Saturations}",
        report.Signal.Formula,
    ];
}

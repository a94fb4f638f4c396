using System.CommandLine;
using System.Text.Json.Nodes;
using Capflow.Cli.Options;
using Capflow.Cli.Printing;
using Capflow.Generator.Emulation;

namespace Capflow.Cli.Commands;

/// <summary><c>capflow emulate</c>: the circuit in fixed point, beside the reference.</summary>
internal sealed class EmulateCommand : CapflowCommand
{
    private readonly CircuitOptions _circuit = new();
    private readonly ReportOptions _report = new();

    public EmulateCommand(Terminal terminal)
        : base(
            "emulate",
            "Run the circuit bit for bit in software, and report each signal's format and error.",
            terminal) =>
        AddOptions([.. _circuit.All, .. _report.All]);

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (problem, core) = await _circuit.ReadAsync(parsed, Terminal, cancellation);
        var probe = new SignalProbe(core.Datapath);
        var run = core.Files.NewEmulator().Run(probe.Observe, cancellation);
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
            string[] header = ["signal", "format", "worst error", "saturations", "equation"];
            TextTable.Print(Terminal.Out, [header, .. probe.Reports.Select(ToRow)]);
        }

        return report.Judge(Terminal);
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

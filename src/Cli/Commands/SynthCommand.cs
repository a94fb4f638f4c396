using System.CommandLine;
using Capflow.Cli.Options;
using Capflow.Cli.Printing;
using Capflow.Generator;
using Capflow.Generator.Synthesis;

namespace Capflow.Cli.Commands;

/// <summary><c>capflow synth</c>: a core's area and speed on an FPGA.</summary>
internal sealed class SynthCommand : CapflowCommand
{
    private readonly CircuitOptions _circuit = new(defaultTarget: Target.Up5k);
    private readonly ReportOptions _report = new();
    private readonly TimeoutOption _timeout = new();
    private readonly Option<string?> _out = Checked.Text(
        "--out", "FOLDER", "Keep the core, its netlist and the logs here");

    private readonly Option<bool> _areaOnly = new("--area-only") { Description = "Do not place and route" };

    public SynthCommand(Terminal terminal)
        : base("synth", "Measure a core's area with Yosys and, on iCE40, its speed with nextpnr.", terminal) =>
        AddOptions([.. _circuit.All, _areaOnly, _out, _timeout.Option, _report.JsonFlag]);

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (_, core) = await _circuit.ReadAsync(parsed, Terminal, cancellation);
        var report = await MeasureAsync(core, parsed, cancellation);
        if (_report.WantsJson(parsed))
            Json.Print(Terminal.Out, report.ToJson());
        else
            report.Print(Terminal.Out);
        return report.Judge(Terminal);
    }

    private async Task<SynthReport> MeasureAsync(Core core, ParseResult parsed, CancellationToken cancellation)
    {
        var files = core.Files;
        using var progress = new StageProgress(Terminal);
        var synthesizer = new Synthesizer(files, core.Plan.Options.Target!)
        {
            AreaOnly = parsed.GetValue(_areaOnly),
            Timeout = _timeout.Read(parsed),
            OnStage = progress.Report,
        };

        // Before the tools, which may take long, so that an unusable folder is refused at once.
        var folder = parsed.GetValue(_out);
        if (folder is not null)
            files.WriteTo(folder);

        var result = await synthesizer.RunAsync(cancellation);
        if (folder is not null)
            synthesizer.Save(result, folder);

        progress.Report("emulating a run");
        var run = result.Placement is null ? null : files.Outcome ?? files.NewEmulator().Run(cancellation: cancellation);
        return new SynthReport(core, result, run);
    }
}

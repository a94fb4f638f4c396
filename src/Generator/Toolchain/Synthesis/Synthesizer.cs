using Capflow.Generator.Emission;
using Capflow.Generator.Output;
using Capflow.Generator.Tools;

namespace Capflow.Generator.Synthesis;

/// <summary>Measures a core on a part: its area from Yosys and, on iCE40, its speed from nextpnr.</summary>
internal sealed class Synthesizer(CoreFiles files, Target target)
{
    /// <summary>Yosys alone, on the bare core: much quicker, and enough to compare cores.</summary>
    public bool AreaOnly { get; init; }

    /// <summary>For each run of a tool.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromHours(1);

    /// <summary>Told what is about to be done.</summary>
    public Action<string>? OnStage { get; init; }

    /// <exception cref="ToolException">A tool is missing or failed. Not fitting is a result, not a failure.</exception>
    public async Task<SynthesisResult> RunAsync(CancellationToken cancellation = default)
    {
        using var scratch = new ScratchFolder();
        var runner = new ToolRunner(scratch.Path) { Timeout = Timeout };
        var yosys = new Yosys(runner, target) { SkipsNaming = AreaOnly };

        OnStage?.Invoke($"synthesizing for the {target.Part} in Yosys");
        var area = await yosys.SynthesizeAsync(files.Plan.Name, files.Sources, cancellation);
        var result = new SynthesisResult(target, area, [Keep(scratch, Yosys.Netlist), Keep(scratch, Yosys.Log)]);
        if (AreaOnly || target.NextpnrArguments is null || !result.Fits)
            return result;

        OnStage?.Invoke($"placing and routing {area.Luts} LUTs in nextpnr");
        var harness = new Harness(files.Plan);
        await yosys.WrapAsync(harness, Nextpnr.Design, cancellation);
        var (logicCells, placement) = await new Nextpnr(runner, target).RunAsync(cancellation);
        GeneratedFile[] timing = placement is null ? [] : [Keep(TimingReport.Name, placement.Report)];
        return new SynthesisResult(target, area, [.. result.Files, harness.File, Keep(scratch, Nextpnr.Log), .. timing])
        {
            Fits = placement is not null,
            LogicCells = logicCells,
            Placement = placement,
        };
    }

    /// <summary>Writes a result's files, and removes those of an earlier run that got further.</summary>
    public void Save(SynthesisResult result, string folder) => OutputFolder.Write(
        folder, result.Files, [KeptName(Nextpnr.Log), KeptName(TimingReport.Name), new Harness(files.Plan).File.Name]);

    private GeneratedFile Keep(ScratchFolder scratch, string name) =>
        Keep(name, File.ReadAllText(scratch.PathOf(name)));

    // The notice is what lets a later run replace the file.
    private GeneratedFile Keep(string name, string text) =>
        new(KeptName(name), $"// {Provenance.Notice}, for the {target.Part}.\n{text}");

    private string KeptName(string name) => $"{files.Plan.Name}_{name}";
}

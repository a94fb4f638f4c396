using System.Text.Json.Nodes;
using Capflow.Generator;
using Capflow.Generator.Emulation;
using Capflow.Generator.Synthesis;

namespace Capflow.Cli.Printing;

/// <summary>What <c>synth</c> prints. The emulated run, if there is one, gives the time to an answer.</summary>
internal sealed class SynthReport(Core core, SynthesisResult result, RunResult? run)
{
    private double? Seconds => run is null ? null : result.SecondsFor(core.Plan.CyclesFor(run.Iterations));

    public JsonObject ToJson()
    {
        var json = Describe(result.Area);
        json.Insert(0, "fits", result.Fits);
        json["logic_cells"] = result.LogicCells;
        json["fmax_mhz"] = result.Placement?.FmaxMhz;
        json["critical_path"] = result.Placement is { } placed
            ? new JsonObject { ["from"] = placed.CriticalFrom, ["to"] = placed.CriticalTo }
            : null;
        json["start_cycles"] = core.StartCycles;
        json["cycles_per_iteration"] = core.CyclesPerIteration;
        json["iterations"] = run?.Iterations;
        json["converged"] = run?.Converged;
        json["seconds_to_answer"] = Seconds;
        json["target"] = result.Target.Name;
        json["part"] = result.Target.Part;
        json["available"] = Describe(result.Target.Capacity);
        return json;
    }

    public void Print(TextWriter output)
    {
        var (used, capacity) = (result.Area, result.Target.Capacity);
        List<string[]> rows =
        [
            ["core", Phrases.Describe(core.Plan)],
            ["part", $"{result.Target.Part}: {Verdict()}"],
            ["LUTs", Share(used.Luts, capacity.Luts)],
            ["flip-flops", Share(used.FlipFlops, capacity.FlipFlops)],
            ["DSPs", Share(used.Dsps, capacity.Dsps)],
            ["block RAMs", Share(used.BlockRams, capacity.BlockRams)],
        ];
        if (result.LogicCells is { } cells)
            rows.Add(["logic cells", $"{Share(cells, capacity.Luts)}, with the harness"]);
        if (result.Placement is { } placed)
        {
            rows.Add(["Fmax", $"{placed.FmaxMhz:0.0} MHz"]);
            rows.Add(["critical path", $"{placed.CriticalFrom} to {placed.CriticalTo}"]);
        }

        if (run is not null && Seconds is { } seconds)
        {
            var iterations = $"{Phrases.Count(run.Iterations, "iteration")} (emulated)";
            rows.Add(["answer", $"{Duration(seconds)} for {iterations}{(run.Converged ? "" : ", not converged")}"]);
        }

        TextTable.Print(output, rows);
    }

    public ExitCode Judge(Terminal terminal)
    {
        if (result.Fits)
            return ExitCode.Done;

        terminal.Note(FitAdvice.For(core, result));
        return ExitCode.CheckFailed;
    }

    private string Verdict() =>
        !result.Fits ? "does not fit"
        : result.Placement is null ? "fits by Yosys's counts; not placed"
        : "fits, placed and routed";

    private static JsonObject Describe(Area area) => new()
    {
        ["luts"] = area.Luts,
        ["flip_flops"] = area.FlipFlops,
        ["dsps"] = area.Dsps,
        ["block_rams"] = area.BlockRams,
    };

    private static string Share(int used, int available) =>
        available == 0 ? $"{used} of 0" : $"{used} of {available} ({100.0 * used / available:0}%)";

    private static string Duration(double seconds) => seconds switch
    {
        < 1e-3 => $"{seconds * 1e6:0.0} us",
        < 1 => $"{seconds * 1e3:0.00} ms",
        _ => $"{seconds:0.00} s",
    };
}

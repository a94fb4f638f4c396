using System.Text.Json.Nodes;
using Capflow.Cli.Serial;
using Capflow.Generator.Emulation;
using Capflow.Reference;

namespace Capflow.Cli.Printing;

/// <summary>A board's answer, beside the reference solver's if the channel is known here.</summary>
/// <param name="Core">What the board holds.</param>
/// <param name="Own">Its result, for the words that it was sent.</param>
/// <param name="Run">The same, widened to hold for the channel.</param>
internal sealed record BoardReport(RemoteCore Core, RunResult Own, RunResult Run)
{
    // The reference's own rounding.
    private const double Slack = 1e-13;

    public CapacityResult? Reference { get; init; }

    public IReadOnlyList<string>? Labels { get; init; }

    public int Retries { get; init; }

    public JsonObject ToJson() => new()
    {
        ["inputs"] = Core.Inputs,
        ["outputs"] = Core.Outputs,
        ["lower_bits"] = Run.Lower,
        ["upper_bits"] = Run.Upper,
        ["converged"] = Run.Converged,
        ["iterations"] = Run.Iterations,
        ["distribution"] = Json.Array(Run.Distribution),
        ["input_labels"] = Json.Labels(Labels),
        ["reference_bits"] = (Reference?.LowerBits + Reference?.UpperBits) / 2,
        ["core_lower_bits"] = Own.Lower,
        ["core_upper_bits"] = Own.Upper,
        ["fingerprint"] = $"{Core.Fingerprint:X8}",
        ["retries"] = Retries,
    };

    public void Print(TextWriter output, Unit unit)
    {
        var decimals = Unit.DecimalsFor(Math.Max(Run.Upper - Run.Lower, Math.ScaleB(1, -Core.BoundBits)));
        string[] Row(string source, double lower, double upper, string iterations = "", string converged = "") =>
            [source, unit.Lower(lower, decimals), unit.Upper(upper, decimals), iterations, converged];

        List<string[]> rows =
        [
            RunReport.Header(unit),
            Row("board", Run.Lower, Run.Upper, $"{Run.Iterations}", Run.Converged ? "yes" : "no"),
        ];
        if (Reference is not null)
            rows.Add(Row("reference", Reference.LowerBits, Reference.UpperBits));
        TextTable.Print(output, rows);

        output.WriteLine();
        List<string[]> notes =
        [
            ["z", Phrases.Distribution(Run.Distribution, Labels)],
            ["core", $"{Core.Inputs} x {Core.Outputs}, fingerprint {Core.Fingerprint:X8}"],
        ];
        if (Run.Upper > Own.Upper)
        {
            var shift = $"{unit.Upper(Run.Upper - Own.Upper, decimals)} {unit.Name}";
            notes.Add(["rounding", $"to the core's {Core.MatrixBits} fraction bits widens each bound by {shift}"]);
        }

        TextTable.Print(output, notes);
    }

    /// <summary>The exit code, with a note on any check that failed.</summary>
    public ExitCode Judge(Terminal terminal)
    {
        var misses = Run.Lower > Reference?.UpperBits + Slack || Run.Upper < Reference?.LowerBits - Slack;
        if (Retries > 0)
            terminal.Note($"{Phrases.Count(Retries, "request")} had to be sent again.");
        if (misses)
            terminal.Note("The interval misses the reference, so the board computes wrongly; do not use its answer.");
        else if (!Run.Converged)
            terminal.Note($"Not converged after {Phrases.Count(Run.Iterations, "iteration")}; the bounds still hold.");
        return misses || !Run.Converged ? ExitCode.CheckFailed : ExitCode.Done;
    }
}

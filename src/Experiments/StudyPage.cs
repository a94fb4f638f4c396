using Capflow.Generator.Output;
using Capflow.Reports;

namespace Capflow.Experiments;

/// <summary>A study's report, with a figure for each experiment.</summary>
internal static class StudyPage
{
    public static GeneratedFile Of(Study study)
    {
        var (grid, charts) = (study.Grid, new StudyCharts(study));
        var page = new HtmlPage("The paper's experiments")
            .Paragraph(
                "After Beretta et al., \"Vector Flows and the Capacity of a Discrete Memoryless Channel\" "
                + $"(arXiv:2312.16472). Seed {study.Seed}: {study.Trials.Count} symmetric channels of "
                + $"{grid.Sizes.Count} sizes, and {grid.Steps.Count} step sizes. Every method starts on a channel from "
                + "the same Dirichlet draw. Errors are of I at the last z, and relative unless given in bits.")
            .Figure("P = (1 − σ) I + σ R, where R's rows are rotations of a random one.", charts.Capacities().ToSvg());

        AddSweep(page, charts);
        AddComparison(page, study, charts);
        foreach (var portrait in study.Portraits)
            AddPortrait(page, portrait);

        return page
            .Heading("Drift from the simplex")
            .Figure(
                "On the symmetric channel at τ = 1, disturbed by rounding alone. The paper's gradient is D − 1; with D "
                + "in its place the flow on the simplex is the same. Adjusted Euler is measured before it normalizes. "
                + "An exact zero is drawn at 1e-17.",
                charts.Drifts().ToSvg())
            .Heading("In numbers")
            .Table(Verdicts.RowsOf(study))
            .Table([["the paper's flow", "measured"], .. Findings.Of(study).Select(finding => finding.ToRow())])
            .ToFile();
    }

    private static void AddSweep(HtmlPage page, StudyCharts charts) => page
        .Heading("The step size")
        .Paragraph(
            $"The paper's rules: Euler, ReLU and L1, until a step moves z by less than {PaperRules.LeastMove:0e0} or "
            + $"for {PaperRules.MostSteps:N0} steps. Each line is the mean over the channels of one size.")
        .Figure(
            "An input that the ReLU cuts to zero never returns, and these channels need all their inputs.",
            charts.Sweep("Error", new("relative error", Min: 0), cell => cell.RelativeError).ToSvg(),
            charts.Sweep("Inputs lost", new("share of the inputs", Min: 0), cell => cell.LostShare).ToSvg())
        .Figure(
            "A run that is left with one input stops at once, so few steps need not mean a good answer.",
            charts.Sweep("Steps", new("steps", IsLogarithmic: true), cell => cell.Steps).ToSvg(),
            charts.Sweep("Steps over Blahut-Arimoto's", new("ratio", IsLogarithmic: true), c => c.StepRatio)
                .ToSvg());

    private static void AddComparison(HtmlPage page, Study study, StudyCharts charts) => page
        .Heading("The comparison at τ = 1")
        .Figure("A point for each channel, set a little aside by its noise.", charts.PaperErrors().ToSvg())
        .Figure(
            "Blahut-Arimoto solves a noiseless channel in one step, and stops at the next.",
            charts.StepRatios().ToSvg())
        .Heading("The mended flow and the circuit")
        .Table(Findings.MethodRows(study))
        .Figure(
            "These two let a step at most halve a weight, and stop when the certified interval is within "
            + $"{Contender.Defaults.Tolerance:0e0} bit. The circuit is emulated bit for bit at its default widths.",
            charts.ByMethod("Worst error", "bits", runs => runs.Max(run => run.ErrorBits)).ToSvg(),
            charts.ByMethod("Mean steps", "steps", runs => runs.Average(run => run.Steps)).ToSvg());

    private static void AddPortrait(HtmlPage page, Portrait portrait) => page
        .Heading($"The {portrait.Name} channel with three inputs")
        .Figure(
            "The paper's flow at τ = 1, from the first start.",
            StudyCharts.Distributions(portrait).ToSvg(465, 320),
            StudyCharts.Information(portrait).ToSvg(465, 320))
        .Figure(
            "Paths from the large dots (the first is blue) to the optimum, over level curves of I. Arrows show the "
            + "direction of the projected gradient.",
            SimplexChart.Of(portrait).ToSvg(600, 540));
}

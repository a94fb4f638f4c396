using System.Text.Json.Nodes;
using Capflow.Generator.Output;

namespace Capflow.Experiments;

/// <summary>A number, with its name for scripts and its name for people.</summary>
internal sealed record Finding(string Key, string Name, double Value)
{
    public string Text => Math.Abs(Value) switch
    {
        0 or >= 100 => $"{Value:0}",
        < 0.001 => $"{Value:0.0e0}",
        _ => $"{Value:G3}",
    };

    public string[] ToRow() => [Name, Text];
}

/// <summary>The numbers by which the paper's claims can be judged.</summary>
internal static class Findings
{
    public const double ClaimedError = 1.5e-5;

    public static List<Finding> Of(Study study) => [.. OfSweep(study), .. OfComparison(study), .. OfPaths(study)];

    /// <summary>A column for each method, under a header.</summary>
    public static List<string[]> MethodRows(Study study)
    {
        var columns = Contender.All.Select(method => OfMethod([.. study.Of(method)])).ToList();
        return
        [
            [$"{study.Trials.Count} channels, step 1", .. Contender.All.Select(method => method.Name)],
            .. columns[0].Select((first, k) => (string[])[first.Name, .. columns.Select(column => column[k].Text)]),
        ];
    }

    public static JsonObject ToJson(Study study)
    {
        var json = new JsonObject { ["seed"] = study.Seed, ["channels"] = study.Trials.Count };
        foreach (var method in Contender.All)
            json[method.Key] = ToJson(OfMethod([.. study.Of(method)]));
        json["findings"] = ToJson(Of(study));
        return json;
    }

    private static JsonObject ToJson(IEnumerable<Finding> findings) =>
        new(findings.Select(finding => KeyValuePair.Create(finding.Key, JsonText.Number(finding.Value))));

    private static Finding[] OfMethod(List<Outcome> runs) =>
    [
        new("median_relative_error", "median relative error", Median(runs.Select(run => run.RelativeError))),
        new("worst_relative_error", "worst relative error", runs.Max(run => run.RelativeError)),
        new("worst_error_bits", "worst error, bits", runs.Max(run => run.ErrorBits)),
        new("above_claim", $"error over {ClaimedError:0.0e0}", runs.Count(r => r.RelativeError > ClaimedError)),
        new("lost_an_input", "lost an input", runs.Count(run => run.LostInputs > 0)),
        new("certified", $"certified to {Contender.Defaults.Tolerance:0e0} bit", runs.Count(run => run.IsCertified)),
        new("holds_capacity", "interval holds the capacity", runs.Count(run => run.HoldsCapacity)),
        new("median_steps", "median steps", Median(runs.Select(run => (double)run.Steps))),
        new("most_steps", "most steps", runs.Max(run => run.Steps)),
    ];

    private static IEnumerable<Finding> OfSweep(Study study)
    {
        var cells = study.SweepCells();
        var nearOne = study.Grid.Steps.MinBy(step => Math.Abs(step - 1));
        var (near, larger) = (cells.FindAll(cell => cell.Step == nearOne), cells.FindAll(cell => cell.Size > 2));
        var best = cells.GroupBy(cell => cell.Step).MinBy(step => step.Average(cell => cell.RelativeError))!;
        yield return new("best_step", "step size with the least mean error", best.Key);
        yield return new(
            "near_one_error", $"largest mean error of a size, step {nearOne:0.00}", near.Max(c => c.RelativeError));
        yield return new(
            "near_one_steps", $"largest mean steps of a size, step {nearOne:0.00}", near.Max(c => c.Steps));
        yield return new(
            "sweep_error_n2",
            "largest mean error in the sweep, n = 2",
            cells.Where(cell => cell.Size == 2).Max(cell => cell.RelativeError));
        yield return new("sweep_error", "largest mean error in the sweep, n > 2", larger.Max(c => c.RelativeError));
        yield return new(
            "sweep_step_ratio",
            "largest ratio of mean steps to Blahut-Arimoto's, n > 2, past the least step size",
            larger.Where(cell => cell.Step > study.Grid.Steps[0]).Max(cell => cell.StepRatio));
        yield return new(
            "sweep_lost",
            "share of the sweep's runs that lost an input",
            study.Sweep.Average(r => r.LostInputs > 0 ? 1 : 0));
        yield return new(
            "sweep_capped",
            "share of the sweep's runs that reached the cap",
            study.Sweep.Average(run => run.Steps == PaperRules.MostSteps ? 1 : 0));
    }

    private static IEnumerable<Finding> OfComparison(Study study)
    {
        var large = study.Of(Contender.PaperFlow).Where(run => run.Trial.Size > 9).ToList();
        yield return new(
            "large_median_error", "median error, step 1, n > 9", Median(large.Select(r => r.RelativeError)));
        yield return new("large_worst_error", "worst error, step 1, n > 9", large.Max(run => run.RelativeError));
        yield return new(
            "large_worst_error_none_lost",
            "worst error, step 1, n > 9, no input lost",
            large.Where(run => run.LostInputs == 0).Max(run => run.RelativeError));

        yield return Ratio("noisy_ratio_n2", "noisy, n = 2", trial => trial is { Noise: > 0, Size: 2 });
        yield return Ratio("noisy_ratio", "noisy, n > 2", trial => trial is { Noise: > 0, Size: > 2 });
        yield return Ratio("noiseless_ratio", "noiseless", trial => trial.Noise == 0);

        Finding Ratio(string key, string name, Func<Trial, bool> isAmong) => new(
            key,
            $"mean ratio of steps to Blahut-Arimoto's, step 1, {name}",
            study.StepRatios().Where(pair => isAmong(pair.Trial)).Average(pair => pair.Ratio));
    }

    private static IEnumerable<Finding> OfPaths(Study study)
    {
        var paths = study.Portraits.SelectMany(portrait => portrait.Paths).ToList();
        yield return new(
            "path_falls",
            "steps of the three-input paths on which I fell",
            paths.Sum(path => path.Zip(path.Skip(1)).Count(pair => pair.Second.Bits < pair.First.Bits)));
        yield return new(
            "least_cosine", "least cosine of flow and projected gradient", paths.Min(p => p.Min(at => at.Cosine)));
        foreach (var drift in study.Drifts)
            yield return new($"drift_{drift.Key}", $"largest |sum of z - 1|, {drift.Name}", drift.Largest);

        var plain = study.Drifts[0];
        yield return new("drift_steps", "steps that plain Euler was followed", plain.Excess.Count - 1);
        yield return new("drift_growth", "growth of its drift in a step", plain.Growth);
        yield return new(
            "drift_growth_predicted",
            "growth that the instability predicts, 2 - C in nats",
            2 - study.Portraits[0].Optimum.LowerBits * Math.Log(2));
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }
}

namespace Capflow.Experiments;

/// <summary>Each of the paper's claims, judged by a study's findings.</summary>
internal static class Verdicts
{
    /// <summary>Under a header: the claim, the finding that decides it, and whether that bears it out.</summary>
    public static List<string[]> RowsOf(Study study)
    {
        var findings = Findings.Of(study).ToDictionary(finding => finding.Key);
        findings["worst"] = new("worst", "", study.Of(Contender.PaperFlow).Max(run => run.RelativeError));
        string[] Row(string claim, string key, Func<double, bool> holds) =>
            [claim, findings[key].Text, holds(findings[key].Value) ? "yes" : "no"];

        return
        [
            ["the paper says", "measured", "reproduced"],
            Row("the error is least near step 1", "best_step", step => step is >= 0.5 and <= 2),
            Row("near step 1, runs take of the order of 100 steps", "near_one_steps", steps => steps < 1000),
            Row("for n > 2 the sweep's mean error is below 0.1", "sweep_error", error => error < 0.1),
            Row("for n > 2, at most 3 times Blahut-Arimoto's steps", "sweep_step_ratio", ratio => ratio <= 3),
            Row("at step 1 the error is at most 1.5e-5", "worst", error => error <= Findings.ClaimedError),
            Row("for n > 9 it is of the order of 1e-7 (the median)", "large_median_error", error => error < 1e-6),
            Row("noisy channels: about Blahut-Arimoto's steps", "noisy_ratio", ratio => ratio is > 0.8 and < 1.25),
            Row("noiseless channels: fewer than its steps", "noiseless_ratio", ratio => ratio < 1),
            Row("I never falls along a path", "path_falls", falls => falls == 0),
            Row("the flow is at an acute angle to the gradient", "least_cosine", cosine => cosine > 0),
            Row("plain Euler drifts from the simplex", $"drift_{study.Drifts[0].Key}", drift => drift > 1e-6),
            Row("adjusted Euler does not", $"drift_{study.Drifts[1].Key}", drift => drift < 1e-12),
            Row("the drift is only rounding, so it does not multiply", "drift_growth", growth => growth < 1.1),
        ];
    }
}

using Capflow.Generator.Output;
using Capflow.Reports;

namespace Capflow.Experiments;

/// <summary>Every measurement of a study, as CSV.</summary>
internal static class StudyTables
{
    private const string TrialHeader = "n,noise,channel_seed,start_seed,capacity_bits";

    public static GeneratedFile[] Of(Study study) =>
    [
        CsvTable.Of("dataset.csv", TrialHeader, study.Trials.Select(Cells)),
        CsvTable.Of(
            "steps.csv",
            $"{TrialHeader},step,estimate_bits,relative_error,steps,lost_inputs",
            study.Sweep.Select(run => (object?[])
                [.. Cells(run.Trial), run.Step, run.EstimateBits, run.RelativeError, run.Steps, run.LostInputs])),
        CsvTable.Of(
            "comparison.csv",
            $"{TrialHeader},method,estimate_bits,relative_error,steps,lost_inputs,lower_bits,upper_bits",
            study.Outcomes.Select(run => (object?[])
            [
                .. Cells(run.Trial), run.Method.Key, run.EstimateBits, run.RelativeError, run.Steps, run.LostInputs,
                run.Bounds.LowerBits, run.Bounds.UpperBits,
            ])),
        CsvTable.Of(
            "trajectories.csv",
            "channel,start,time,z1,z2,z3,q1,q2,q3,information_bits,gradient1,gradient2,gradient3,cosine",
            study.Portraits.SelectMany(portrait => portrait.Paths.SelectMany(
                (path, start) => path.Select(at => (object?[])[portrait.Name, start + 1, .. Cells(at)])))),
        CsvTable.Of(
            "drift.csv",
            "method,step,sum_minus_one",
            study.Drifts.SelectMany(drift => drift.Excess.Select((excess, k) => (object?[])[drift.Key, k, excess]))),
    ];

    private static object?[] Cells(Trial trial) =>
        [trial.Size, trial.Noise, trial.ChannelSeed, trial.StartSeed, trial.CapacityBits];

    private static object?[] Cells(Moment at) =>
        [at.Time, .. at.Z, at.Q[0], at.Q[1], at.Q.Length > 2 ? at.Q[2] : null, at.Bits, .. at.Gradient, at.Cosine];
}

using System.Collections.Concurrent;
using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>Everything that the experiments measure. It depends on the grid and the seed alone.</summary>
internal sealed record Study(
    Grid Grid,
    int Seed,
    IReadOnlyList<Trial> Trials,
    IReadOnlyList<SweepRun> Sweep,
    IReadOnlyList<Outcome> Outcomes,
    IReadOnlyList<Portrait> Portraits,
    IReadOnlyList<Drift> Drifts)
{
    private const int StartsInAPortrait = 4;

    public static Study Run(Grid grid, int seed, Action<string, double> onProgress, CancellationToken cancellation)
    {
        var random = new Random(seed);
        double[][] starts = [.. Enumerable.Range(0, StartsInAPortrait).Select(_ => Simplex.Draw(3, random.Next()))];
        var trials = grid.Draw(random);
        var (sweep, outcomes) = (new SweepRun[trials.Count][], new Outcome[trials.Count][]);
        var (done, work) = (0, trials.Sum(trial => trial.Size));

        var order = Partitioner.Create(Enumerable.Range(0, trials.Count), EnumerablePartitionerOptions.NoBuffering);
        var cores = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.ForEach(order, cores, k =>
        {
            var (trial, channel) = (trials[k], trials[k].NewChannel());
            var divergences = new Divergences(channel);
            sweep[k] = [.. grid.Steps.Select(step => SweepRun.Of(trial, divergences, step))];
            outcomes[k] = [.. Contender.All.Select(method => method.Run(trial, channel, cancellation))];
            var share = (double)Interlocked.Add(ref done, trial.Size) / work;
            onProgress($"channel {k + 1} of {trials.Count}, n = {trial.Size}", share);
        });

        return new(
            grid,
            seed,
            trials,
            [.. sweep.SelectMany(runs => runs)],
            [.. outcomes.SelectMany(runs => runs)],
            [new("symmetric", Portrait.Symmetric, starts), new("confusion", Portrait.Confusion, starts)],
            Drift.All(Portrait.Symmetric, starts[0]));
    }

    public IEnumerable<Outcome> Of(Contender method) => Outcomes.Where(outcome => outcome.Method == method);

    /// <summary>The paper's flow's steps over Blahut–Arimoto's, at τ = 1, on each channel.</summary>
    public IEnumerable<(Trial Trial, double Ratio)> StepRatios() => Of(Contender.PaperFlow)
        .Zip(Of(Contender.BlahutArimoto), (flow, ba) => (flow.Trial, (double)flow.Steps / ba.Steps));

    /// <summary>Means over the channels of each size, at each step size.</summary>
    public List<SweepCell> SweepCells()
    {
        var benchmark = Of(Contender.BlahutArimoto).ToLookup(outcome => outcome.Trial.Size, outcome => outcome.Steps);
        return
        [
            .. from run in Sweep
               group run by (run.Trial.Size, run.Step) into runs
               let steps = runs.Average(run => run.Steps)
               select new SweepCell(
                   runs.Key.Size,
                   runs.Key.Step,
                   runs.Average(run => run.RelativeError),
                   steps,
                   steps / benchmark[runs.Key.Size].Average(),
                   runs.Average(run => (double)run.LostInputs / run.Trial.Size)),
        ];
    }
}

/// <summary>Means at one size and step size. The ratio is of the mean steps to Blahut–Arimoto's.</summary>
internal sealed record SweepCell(
    int Size, double Step, double RelativeError, double Steps, double StepRatio, double LostShare);

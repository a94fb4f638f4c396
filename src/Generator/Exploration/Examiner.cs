using Capflow.Generator.Sizing;

namespace Capflow.Generator.Exploration;

/// <summary>
/// Tries formats on far more matrices than a search can afford for every candidate. One counts against them if ample
/// widths converge on it and these do not, in a few times as many iterations.
/// </summary>
internal sealed class Examiner(TrialSet set, Datapath ample, StopRule stop, CancellationToken cancellation)
{
    private readonly Trial[] _needed = set.Run(ample, stop.Tolerance, _ => stop.MaxIterations, cancellation);

    /// <summary>The matrices on which the formats fail, the worst first.</summary>
    public IEnumerable<double[]> Failures(Formats formats)
    {
        int Patience(int k) =>
            _needed[k].Converged ? (int)Math.Min(4L * _needed[k].Iterations + 64, stop.MaxIterations) : 0;
        return set.Run(new Datapath(ample.Circuit, formats), stop.Tolerance, Patience, cancellation).Index()
            .Where(trial => _needed[trial.Index].Converged && !trial.Item.Converged)
            .OrderByDescending(trial => trial.Item.Residual)
            .Select(trial => set.Matrix(trial.Index));
    }
}

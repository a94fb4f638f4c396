using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>The paper's flow on one channel at one step size.</summary>
internal sealed record SweepRun(Trial Trial, double Step, double EstimateBits, int Steps, int LostInputs)
{
    public double RelativeError => Trial.RelativeError(EstimateBits);

    /// <summary>
    /// The solver's steps without its certificate. Long steps cut most inputs and then oscillate up to the cap, so
    /// there are two shortcuts, neither an approximation: an input at zero is left out of the sums, and once z repeats
    /// bit for bit, whole turns of the cycle are counted and not run.
    /// </summary>
    public static SweepRun Of(Trial trial, Divergences whole, double step)
    {
        var options = PaperRules.Flow with { Step = step };
        var (d, z, inputs) = (whole, trial.NewStart(), Enumerable.Range(0, trial.Size).ToArray());
        var (before, landmark, landmarkStep) = (z.ToArray(), z.ToArray(), 0);
        var steps = 0;
        d.Evaluate(z);
        for (var isMoving = true; isMoving && steps < PaperRules.MostSteps;)
        {
            z.CopyTo(before, 0);
            if (!UpdateRules.TryStep(options, d, z))
                throw new InvalidOperationException($"A step of {step} cut every input.");
            steps++;
            isMoving = Simplex.Distance(z, before) >= PaperRules.LeastMove;

            if (z.AsSpan().Contains(0))
            {
                (inputs, z) = WithoutZeros(inputs, z);
                d = whole.Restrict(inputs);
            }

            if (isMoving && z.AsSpan().SequenceEqual(landmark))
                steps = PaperRules.MostSteps - (PaperRules.MostSteps - steps) % (steps - landmarkStep);

            // As in Brent's method, the landmark moves ever more rarely, so that a cycle of any length is met.
            if (steps > landmarkStep + landmarkStep / 4)
                (landmark, landmarkStep) = (z.ToArray(), steps);
            d.Evaluate(z);
        }

        return new(trial, step, d.Information / Math.Log(2), steps, trial.Size - z.Length);
    }

    private static (int[] Inputs, double[] Z) WithoutZeros(int[] inputs, double[] z) =>
        ([.. inputs.Where((_, i) => z[i] > 0)], [.. z.Where(weight => weight > 0)]);
}

using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>
/// The least that the capacity behind some counts may be. For any input distribution z and any forecast W, the
/// expected score log (W_ij / (zW)_j) is at most the capacity. Each half of the observations chooses a z and a W, and
/// the other half measures their score, so a choice that only fits noise earns nothing.
/// </summary>
internal sealed class LowerEnd(ErrorMargin margin, Ascent ascent)
{
    /// <summary>In nats, and negative if the counts show too little. Every input needs two observations.</summary>
    public double Measure(CountTable table, Random random)
    {
        var (first, second) = Halves.Deal(table, random);
        var score = (Examine(first, second) + Examine(second, first)).Times(0.5);
        return score.Mean - margin.Of(score.Variance, score.Jump);
    }

    private Score Examine(CountTable lesson, CountTable exam)
    {
        var forecast = new Forecast(lesson);
        return Mark(exam, forecast, Choose(lesson, forecast));
    }

    // An input that was seldom observed looks better than it is, and widens the margin, so it is handicapped for both.
    private double[] Choose(CountTable lesson, Forecast forecast)
    {
        var information = new TalliedInformation(lesson);
        var handicaps = new double[lesson.Inputs];
        foreach (var (i, row) in lesson.Rows.Index())
            handicaps[i] = forecast.FlatteryOf(i) + Math.Log(1 + row.Total) / row.Total;
        return ascent.Climb(Promise, ascent.Spending.Interior()).Distribution;

        double Promise(double[] z, double[] slopes)
        {
            information.Evaluate(z);
            for (var i = 0; i < z.Length; i++)
                slopes[i] = information.Means[i] - handicaps[i];
            return Vectors.Dot(z, slopes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Score Mark(CountTable exam, Forecast forecast, double[] z)
    {
        var inverseQ = Array.ConvertAll(forecast.Output(z), q => 1 / q);
        var (ratios, score) = (new double[exam.Outputs], default(Score));
        for (var i = 0; i < z.Length; i++)
        {
            forecast.Predict(i, ratios);
            Vectors.Multiply(ratios, 1, ratios, inverseQ);
            score += Mark(exam.Rows[i], ratios).Times(z[i]);
        }

        return score;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Score Mark(CountRow row, double[] ratios)
    {
        var (sum, squares, worst) = (0.0, 0.0, double.PositiveInfinity);
        for (var k = 0; k < row.Counts.Length; k++)
        {
            var score = Math.Log(ratios[row.Outputs[k]]);
            sum += row.Counts[k] * score;
            squares += row.Counts[k] * score * score;
        }

        foreach (var ratio in ratios)
            worst = double.MinNative(worst, ratio);

        // One observation shows no scatter, and its square errs on the safe side.
        var mean = sum / row.Total;
        var variance = row.Total > 1 ? Math.Max(squares / row.Total - mean * mean, 0) / (row.Total - 1) : squares;
        return new(mean, variance, (mean - Math.Log(worst)) / (row.Total + 1));
    }

    /// <param name="Mean">The measured score.</param>
    /// <param name="Variance">Its sampling variance.</param>
    /// <param name="Jump">How far one more observation, of the worst kind, would lower it.</param>
    private readonly record struct Score(double Mean, double Variance, double Jump)
    {
        public static Score operator +(Score a, Score b) =>
            new(a.Mean + b.Mean, a.Variance + b.Variance, Math.Max(a.Jump, b.Jump));

        public Score Times(double weight) => new(weight * Mean, weight * weight * Variance, weight * Jump);
    }
}

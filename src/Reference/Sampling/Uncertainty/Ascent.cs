namespace Capflow.Reference;

/// <summary>The value of an input distribution. Also writes what more weight on each input would gain.</summary>
internal delegate double Objective(double[] z, double[] slopes);

/// <summary>Improves an input distribution within a budget, by Blahut–Arimoto steps of adaptive length.</summary>
/// <param name="spending">The budget.</param>
/// <param name="steps">The most evaluations that one climb may take.</param>
/// <param name="cancellation">Ends a climb early.</param>
internal sealed class Ascent(Spending spending, int steps, CancellationToken cancellation)
{
    // An input that fell to zero could never return.
    private const double LeastWeight = 1e-12;

    private const double ShortestStep = 0.01;
    private const double LongestStep = 1e12;
    private const int PriceBisections = 30;

    public Spending Spending => spending;

    /// <summary>The best distribution found from <paramref name="start"/>, which need not keep the budget.</summary>
    public (double[] Distribution, double Value) Climb(Objective objective, double[] start)
    {
        var (slopes, trialSlopes) = (new double[start.Length], new double[start.Length]);
        var z = Move(start, slopes, 0);
        var value = objective(z, slopes);
        var step = 1.0;
        for (var k = 1; k < steps && step is > ShortestStep and < LongestStep; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = Move(z, slopes, step);
            var trialValue = objective(trial, trialSlopes);
            if (trialValue > value)
                (z, value, slopes, trialSlopes, step) = (trial, trialValue, trialSlopes, slopes, 2 * step);
            else
                step /= 4;
        }

        return (z, value);
    }

    private double[] Move(double[] z, double[] slopes, double step)
    {
        var logs = new double[z.Length];
        for (var i = 0; i < z.Length; i++)
            logs[i] = Math.Log(Math.Max(z[i], LeastWeight)) + step * slopes[i];

        var free = Charged(logs, 0);
        if (spending.Of(free) <= 1)
            return free;

        // The nearest distribution within the budget is the one charged the least price that keeps it.
        var (low, high) = (1e-30, 1e30);
        for (var k = 0; k < PriceBisections; k++)
        {
            var price = Math.Sqrt(low * high);
            (low, high) = spending.Of(Charged(logs, price)) > 1 ? (price, high) : (low, price);
        }

        return Charged(logs, high);
    }

    private double[] Charged(double[] logs, double price)
    {
        var (z, top) = (new double[logs.Length], double.NegativeInfinity);
        for (var i = 0; i < z.Length; i++)
        {
            z[i] = spending.CanAfford(i) ? logs[i] - price * spending.Shares[i] : double.NegativeInfinity;
            top = Math.Max(top, z[i]);
        }

        for (var i = 0; i < z.Length; i++)
            z[i] = Math.Exp(z[i] - top);
        Simplex.Normalize(z);
        return z;
    }
}

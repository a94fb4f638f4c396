namespace Capflow.Reference;

/// <summary>
/// The most that the capacity behind some counts may be. At the true optimum, the tallied information is at least a
/// mean of scores whose expectation is the capacity, so the capacity is at most that information plus a margin. The
/// true optimum is unknown, so this seeks the distribution at which the two add up to most.
/// </summary>
internal sealed class UpperEnd(CountTable table, ErrorMargin margin)
{
    private readonly TalliedInformation _information = new(table);

    /// <summary>The margin alone, in nats.</summary>
    public double MarginAt(double[] z)
    {
        _information.Evaluate(z);

        // No observation scores more than one whose output gives its input away.
        var jump = 0.0;
        for (var i = 0; i < z.Length; i++)
            jump = Math.Max(jump, z[i] > 0 ? -z[i] * Math.Log(z[i]) / table.Rows[i].Total : 0);
        return margin.Of(_information.Variance, jump);
    }

    /// <summary>
    /// Climbs from the tallied optimum, and from halfway to each of the inputs that could most exceed what they have
    /// shown: one that was seldom observed may look useless by chance.
    /// </summary>
    public double Seek(double[] optimum, int hopefuls, Ascent ascent)
    {
        _information.Evaluate(optimum);
        var starts = Enumerable.Range(0, table.Inputs)
            .Where(ascent.Spending.CanAfford)
            .OrderByDescending(Hope)
            .Take(hopefuls)
            .Select(hopeful => optimum.Select((weight, i) => i == hopeful ? weight + 1 : weight).ToArray())
            .Append(optimum)
            .ToList();
        return starts.Max(start => ascent.Climb(Bound, start).Value);
    }

    private double Hope(int input) =>
        _information.Means[input] + margin.Of(_information.Variances[input], 1 / table.Rows[input].Total);

    private double Bound(double[] z, double[] slopes)
    {
        var reach = MarginAt(z);
        var perVariance = reach > 0 ? margin.Deviations * margin.Deviations / reach : 0;
        for (var i = 0; i < z.Length; i++)
            slopes[i] = _information.Means[i] + perVariance * z[i] * _information.Variances[i];
        return _information.Nats + reach;
    }
}

namespace Capflow.Reference.Tabular;

/// <summary>The kinds of summary that can be checked against a table.</summary>
internal enum Measure
{
    Total,

    /// <summary>The hits or the errors of each class.</summary>
    Part,

    Rate,
}

/// <summary>Tells whether a list of numbers, one for each class, was computed from a table.</summary>
internal static class Measures
{
    // Rates need the sums of every possible core. A table with more classes names its summaries.
    private const int MostClasses = 256;

    private static readonly Func<Tally, double>[] Parts =
        [c => c.Hits, c => c.Own - c.Hits, c => c.Other - c.Hits, c => c.Other];

    // Recall, precision, F1, IoU, specificity and prevalence. Their complements are the error rates.
    private static readonly Func<Tally, double>[] Rates =
    [
        c => c.Hits / c.Own,
        c => c.Hits / c.Other,
        c => 2 * c.Hits / (c.Own + c.Other),
        c => c.Hits / (c.Own + c.Other - c.Hits),
        c => 1 - (c.Other - c.Hits) / (c.All - c.Own),
        c => c.Own / c.All,
    ];

    /// <summary>What some values measure; null if nothing that is known.</summary>
    /// <param name="values">One for each line.</param>
    /// <param name="lines">Whether they are about the rows or the columns.</param>
    /// <param name="core">The entries.</param>
    /// <param name="digits">Says how finely the table is rounded.</param>
    public static Measure? Find(double[] values, Direction lines, Table core, Sums digits)
    {
        if (!Array.Exists(values, value => value > 0))
            return null;

        var all = Enumerable.Range(0, values.Length);
        var terms = core.Count(lines.Across());
        if (all.All(k => IsTotal(values[k], Numbering.NumbersOf(core.Line(lines, k)).Sum(), terms, digits)))
            return Measure.Total;
        if (core.Width != core.Height || core.Width > MostClasses)
            return null;

        var total = core.Sums.OfRows.Sum();
        var (own, other) = (core.Sums.Of(lines), core.Sums.Of(lines.Across()));
        var classes = all.Select(k => new Tally(ZeroIfBlank(core[k][k]), own[k], other[k], total)).ToList();
        if (Array.Exists(Parts, part => all.All(k => part(classes[k]) == ZeroIfBlank(values[k]))))
            return Measure.Part;
        return Array.Exists(Rates, rate => AreRates(values, classes.ConvertAll(c => rate(c)))) ? Measure.Rate : null;
    }

    /// <summary>Whether a table of one line holds the main one's accuracy, or a measure of its classes.</summary>
    public static bool Explain(Table line, Table main)
    {
        if (line.Height > 1 || main.Width != main.Height)
            return false;

        var accuracy = Enumerable.Range(0, main.Height).Sum(k => ZeroIfBlank(main[k][k])) / main.Sums.OfRows.Sum();
        return line.Width == 1
            ? line[0][0] is not (0 or 1) && AreRates([line[0][0]], [accuracy])
            : line.Width == main.Width
                && Array.Exists(Directions.Both, lines => Find([.. line[0]], lines, main, main.Sums) is not null);
    }

    public static bool IsTotal(double total, double sum, int terms, Sums digits)
    {
        // Whole percentages with a total of 100 are rounded; other integers are exact.
        var isExact = digits.AreOfIntegers && total != 100;
        var slack = isExact ? 0 : Math.Min(digits.RoundingError(terms + 1), 0.02 * sum) + 1e-6 * sum;
        return Math.Abs(ZeroIfBlank(total) - sum) <= slack;
    }

    private static bool AreRates(double[] values, List<double> rates) =>
        rates.Count(double.IsFinite) >= Math.Min(2, rates.Count)
        && (Shares.AreRounded(values, rates) || Shares.AreRounded(values, rates.ConvertAll(rate => 1 - rate)));

    private static double ZeroIfBlank(double value) => double.IsNaN(value) ? 0 : value;

    /// <summary>A class's diagonal entry, and the sums of its line, of the line across and of the table.</summary>
    private readonly record struct Tally(double Hits, double Own, double Other, double All);
}

namespace Capflow.Reference.Tabular;

/// <summary>A row or a column at the edge of a table that follows from the rest.</summary>
internal sealed record Margin(Direction Direction, int Index, Measure Measure, double[] Values, string Name)
{
    // With few classes, erasures often look like error rates in whole percent. They are seldom this many.
    private const int LargePercentage = 25;

    public bool IsNamed => SummaryNames.KindOf(Name) != NameKind.Symbol;

    /// <summary>Whether it is unlikely enough to be chance that the user should be asked.</summary>
    public bool IsSuspect => Measure == Measure.Total || IsStrikingRate || Values.Length > 3;

    public bool IsCertain => IsNamed || (IsStrikingRate && (Values.Length > 2 || Values.Max() <= 1));

    private bool IsStrikingRate =>
        Measure == Measure.Rate && (Values.Max() >= LargePercentage || !Array.TrueForAll(Values, Sums.IsNearlyWhole));
}

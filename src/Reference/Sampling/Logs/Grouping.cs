namespace Capflow.Reference;

/// <summary>The row, or the column, of the matrix that each symbol of an alphabet is counted in.</summary>
/// <param name="Places">By the symbol's number.</param>
/// <param name="Labels">For each row or column, its first symbol.</param>
internal sealed record Grouping(int[] Places, IReadOnlyList<string> Labels)
{
    public int Size => Labels.Count;

    /// <summary>
    /// A place for each symbol, by value if all are numbers and else as they appeared. Spellings of one number share
    /// a place.
    /// </summary>
    public static Grouping BySymbol(Alphabet alphabet, string side, Action<string> note)
    {
        var order = alphabet.Seen.All(alphabet.IsNumber)
            ? alphabet.Seen.OrderBy(index => Symbols.NumberIn(alphabet[index]))
            : alphabet.Seen;
        var groups = order.GroupBy(index => (object?)Symbols.QuantityIn(alphabet[index]) ?? alphabet[index]).ToList();
        if (groups.Find(group => group.Count() > 1)?.Select(index => alphabet[index]).ToList() is [var a, var b, ..])
            note($"took {side}s that spell one number, such as {Wording.Quote(a)} and {Wording.Quote(b)}, for one.");

        var grouping = Of(alphabet, groups);
        var twins = grouping.Labels.Where(label => label.Length > 1).GroupBy(x => x, StringComparer.OrdinalIgnoreCase);
        if (twins.FirstOrDefault(group => group.Count() > 1)?.ToList() is [var one, var other, ..])
            note($"kept the {side}s {Wording.Quote(one)} and {Wording.Quote(other)} apart, as their case differs.");
        if (grouping.Labels.FirstOrDefault(Symbols.MarksAGap) is { } gap)
            note($"counted {Wording.Quote(gap)} as an {side} like any other; if it marks a gap, remove its lines.");
        return grouping;
    }

    public static Grouping Of(Alphabet alphabet, IReadOnlyList<IEnumerable<int>> groups)
    {
        var places = new int[alphabet.Size];
        foreach (var (place, group) in groups.Index())
        {
            foreach (var index in group)
                places[index] = place;
        }

        return new(places, [.. groups.Select(group => alphabet[group.First()])]);
    }
}

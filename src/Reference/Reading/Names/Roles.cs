namespace Capflow.Reference.Tabular;

/// <summary>Which end of a channel a name points to.</summary>
internal enum Role
{
    Input,

    /// <summary><c>observed</c> is the input beside <c>predicted</c>, and the output beside <c>sent</c>.</summary>
    Either,

    Output,
}

/// <summary>Knows the names that people give to the two axes of a table.</summary>
internal static class Roles
{
    private const int LongestName = 4;

    // "Input matrix" is a title.
    private static readonly HashSet<string> Titles = Vocabulary.Of("matrix table results report file");

    /// <summary>Null for a name that says nothing, or both things.</summary>
    public static Role? Of(string? name)
    {
        if (string.IsNullOrEmpty(name))
            return null;

        var words = Vocabulary.WordsOf(name);
        var leanings = words.Where(word => word != "in").Select(ColumnName.Leaning).ToList();
        if (words.Length is 0 or > LongestName || words.Any(Titles.Contains)
            || (leanings.Exists(leaning => leaning < -1) && leanings.Exists(leaning => leaning > 1)))
            return null;

        return (words, ColumnName.Leaning(name)) switch
        {
            (["from"], _) or (_, < -1) => Role.Input,
            (["to"] or ["classification"], _) or (_, > 1) => Role.Output,
            (_, 0) => null,
            _ => Role.Either,
        };
    }

    public static bool IsAnEnd(string? name) => Of(name) is Role.Input or Role.Output;
}

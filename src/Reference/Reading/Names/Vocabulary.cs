using System.Text.RegularExpressions;

namespace Capflow.Reference.Tabular;

/// <summary>Takes names apart, so that <c>y_true</c>, <c>TrueClass</c> and <c>true.label</c> share a word.</summary>
internal static partial class Vocabulary
{
    public static string[] WordsOf(string name) =>
        [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>A set of words from a list with spaces between them.</summary>
    public static HashSet<string> Of(string words) => [.. words.Split(' ')];

    [GeneratedRegex(@"IoU|[Ff]1|\p{Lu}?\p{Ll}+|\p{Lu}+s?(?!\p{Ll})|\p{L}+|[0-9]+|[%∑]")]
    private static partial Regex Word();
}

namespace Capflow.Reference;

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

    private static readonly HashSet<string> Inputs = Vocabulary.Of(
        "input inputs actual actuals true truth groundtruth gt reference references ref stimulus stimuli stim sent "
        + "transmitted tx target targets gold presented spoken prepared intended ytrue");

    private static readonly HashSet<string> Outputs = Vocabulary.Of(
        "output outputs predicted prediction predictions predict pred preds response responses resp received rx "
        + "classified classification estimate estimated perceived heard reported detected decoded assigned guess "
        + "answer recognized ypred yhat");

    private static readonly HashSet<string> Eithers = Vocabulary.Of("observed obs measured expected label labels class test real");

    // "Input matrix" is a title.
    private static readonly HashSet<string> Titles = Vocabulary.Of("matrix table results report file");

    /// <summary>Null for a name that says nothing, or both things.</summary>
    public static Role? Of(string? name)
    {
        var words = Vocabulary.WordsOf(name ?? "");
        if (words.Length > LongestName || words.Any(Titles.Contains))
            return null;

        return (words.Any(Inputs.Contains) || words is ["from" or "in"], words.Any(Outputs.Contains) || words is ["to" or "out"]) switch
        {
            (true, true) => null,
            (true, _) => Role.Input,
            (_, true) => Role.Output,
            _ => words.Any(Eithers.Contains) ? Role.Either : null,
        };
    }
}

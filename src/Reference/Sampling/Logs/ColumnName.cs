using System.Text.RegularExpressions;

namespace Capflow.Reference;

/// <summary>What the name of a log's column says about it.</summary>
internal static partial class ColumnName
{
    /// <summary>
    /// Negative for an input and positive for an output. Some names only lean: "actual" is the input beside
    /// "predicted", and the output beside "expected".
    /// </summary>
    public static int Leaning(string name)
    {
        // Inside a name, as in "delay in ns", the word is only a preposition.
        var all = WordsOf(name);
        var words = all.Where((word, k) => word != "in" || k == 0 || k == all.Length - 1).ToList();
        return words.Any(IsSideNote) ? 0 : words.Select(LeaningOf).DefaultIfEmpty().MaxBy(Math.Abs);
    }

    public static bool IsCount(string name) => WordsOf(name) is [var word]
        && word is "count" or "counts" or "n" or "freq" or "frequency" or "weight" or "total" or "occurrences";

    public static bool IsRowNumber(string name) => Leaning(name) == 0 && WordsOf(name)
        is [] or ["unnamed"] or [.., "id" or "index" or "idx" or "no" or "number"] or ["row" or "trial" or "line"];

    private static int LeaningOf(string word) => word switch
    {
        "true" or "truth" or "groundtruth" or "gt" or "gold" or "reference" or "references" or "ref" or "expected"
            or "target" or "targets" or "stimulus" or "stimuli" or "stim" or "presented" or "spoken" or "intended"
            or "prepared" or "sent" or "transmitted" or "tx" or "input" or "inputs" or "in" or "source" or "secret"
            or "ytrue" => -3,
        "actual" or "actuals" or "real" => -2,
        "label" or "labels" or "class" or "test" or "x" => -1,
        "observed" or "observation" or "obs" or "measured" or "model" or "result" or "y" => 1,
        "predicted" or "prediction" or "predictions" or "predict" or "pred" or "preds" or "ypred" or "hat" or "yhat"
            or "guess" or "estimate" or "estimated" or "classified" or "assigned" or "recognized" or "decoded"
            or "detected" or "response" or "responses" or "resp" or "reported" or "perceived" or "heard" or "answer"
            or "received" or "rx" or "output" or "outputs" or "out" => 3,
        _ => 0,
    };

    // "response_time" and "pred_score" stand beside the response and the prediction.
    private static bool IsSideNote(string word) =>
        word is "time" or "ms" or "latency" or "score" or "prob" or "proba" or "probability" or "confidence";

    private static string[] WordsOf(string name) =>
        [.. Word().Matches(name).Select(match => match.Value.ToLowerInvariant())];

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}

using System.Globalization;
using System.Text.RegularExpressions;
using Capflow.Cli.Printing;
using Capflow.Generator.Output;
using Capflow.Reference;

namespace Capflow.Cli.Options;

/// <summary>Reads one cost per input, in one line or several, with <c>#</c> comments.</summary>
internal static partial class CostFile
{
    private const int LongestQuotation = 24;
    private const int MostCharacters = 1 << 22;

    /// <exception cref="UsageException">The file is unreadable, or does not hold one number per input.</exception>
    public static double[] Read(string path, int inputs)
    {
        try
        {
            List<double> costs = [];
            var lines = InputFile.ReadText(path, MostCharacters).ReplaceLineEndings("\n").Split('\n');
            foreach (var (index, line) in lines.Index())
            {
                foreach (var (column, cell) in Cells(line).Index())
                {
                    var place = $"'{path}': line {index + 1}, column {column + 1}";
                    costs.Add(Parse(cell, place));
                    if (costs.Count > inputs)
                        throw new UsageException($"{place}: one cost too many for {Phrases.Count(inputs, "input")}.");
                }
            }

            return costs.Count == inputs ? [.. costs] : throw new UsageException(
                $"'{path}' has {Phrases.Count(costs.Count, "cost")}, "
                + $"but the channel has {Phrases.Count(inputs, "input")}.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var reason = InputFile.WhyUnreadable(path, exception);
            throw new UsageException($"Cannot read '{path}': {reason}.", exception);
        }
    }

    // Brackets and a last separator come with a list that was pasted from a program.
    private static string[] Cells(string line) =>
        line.Split('#')[0].Trim().TrimEnd(',', ';').Trim('[', ']').Trim() is { Length: > 0 } text
            ? Separator().Split(text)
            : [];

    private static double Parse(string cell, string place)
    {
        if (cell.Length == 0)
            throw new UsageException($"{place}: the cost is missing.");
        var isNumber = double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var cost);
        if (isNumber && double.IsFinite(cost))
        {
            return Math.Abs(cost) <= CostBudget.LargestCost
                ? cost
                : throw new UsageException($"{place}: the cost is beyond 1e300.");
        }

        var shown = string.Concat(cell.Take(LongestQuotation).Select(c => char.IsControl(c) ? ' ' : c));
        throw new UsageException($"{place}: '{shown}' is not a number.");
    }

    [GeneratedRegex(@"\s*[,;]\s*|\s+")]
    private static partial Regex Separator();
}

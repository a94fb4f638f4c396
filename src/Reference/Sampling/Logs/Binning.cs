namespace Capflow.Reference;

/// <summary>Groups numeric outputs into ranges that hold about as many observations each.</summary>
internal static class Binning
{
    /// <summary>Equal values share a bin, so there are fewer bins if there are fewer values.</summary>
    /// <exception cref="ChannelFormatException">An output is a word, and no option settles it.</exception>
    public static Grouping Of(PairTally tally, int bins, bool? keepWords, Action<string> note)
    {
        var outputs = tally.Outputs;
        int[] seen = [.. outputs.Seen];
        var values = Symbols.Values([.. seen.Select(index => outputs[index])]);
        int[] words = [.. seen.Where((_, k) => values[k] is null)];
        if (words is [var word, ..] && (keepWords is null || words.Length == seen.Length))
        {
            var advice = words.Length == seen.Length
                ? ""
                : "; --stray-lines keep makes each word an output of its own, and --stray-lines drop leaves them out";
            throw new ChannelFormatException(
                $"--bins needs outputs that are numbers, and {Wording.Quote(outputs[word])} is not{advice}",
                outputs.FirstLineOf(word));
        }

        int[] numbers = [.. seen.Where((_, k) => values[k] is not null)];
        double[] sorted = [.. values.OfType<double>()];
        Array.Sort(sorted, numbers);
        var groups = Cut(sorted, Array.ConvertAll(numbers, outputs.CountOf), bins)
            .Select(range => numbers[range])
            .ToList();
        note($"grouped {Wording.Count(numbers.Length, "output")} into {Wording.Count(groups.Count, "bin")}.");

        if (keepWords == true)
            groups.AddRange(words.Select(index => new[] { index }));
        else if (words.Length > 0)
            Drop(tally, [.. words], note);
        return Grouping.Of(outputs, groups);
    }

    // Each bin aims at an equal share of what is left, so one very common value does not starve the bins after it.
    private static IEnumerable<Range> Cut(double[] sorted, long[] counts, int bins)
    {
        int[] starts = [.. Enumerable.Range(0, sorted.Length).Where(k => k == 0 || sorted[k] != sorted[k - 1])];
        var (left, first, held) = (counts.Sum(), 0, 0L);
        for (var value = 0; value < starts.Length; value++)
        {
            var (start, end) = (starts[value], value + 1 < starts.Length ? starts[value + 1] : sorted.Length);
            var count = 0L;
            for (var k = start; k < end; k++)
                count += counts[k];

            var isFull = held + count / 2.0 > (double)left / bins || starts.Length - value < bins;
            if (held > 0 && bins > 1 && isFull)
            {
                yield return first..start;
                (left, bins, first, held) = (left - held, bins - 1, start, 0);
            }

            held += count;
        }

        yield return first..;
    }

    private static void Drop(PairTally tally, HashSet<int> words, Action<string> note)
    {
        var pairs = tally.Pairs.Where(pair => words.Contains(pair.Output)).ToList();
        pairs.ForEach(tally.Remove);
        var dropped = new DroppedLines("having no number for its output");
        dropped.Add(words.Min(tally.Outputs.FirstLineOf), pairs.Sum(pair => pair.Count));
        dropped.Report(note);
    }
}

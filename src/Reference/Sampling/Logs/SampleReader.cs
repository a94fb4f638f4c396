namespace Capflow.Reference;

/// <summary>Estimates a channel from observations, one <c>input output</c> pair a line. Symbols are any text.</summary>
public static class SampleReader
{
    /// <summary>Streams the pairs: memory grows with the distinct ones, not with the file.</summary>
    /// <param name="reader">The text.</param>
    /// <param name="note">Is told, in a sentence each, of the decisions that reading took.</param>
    /// <param name="cancellation">Ends the reading early.</param>
    /// <exception cref="ChannelFormatException">A line is not a pair, or there are too many symbols.</exception>
    public static Channel Read(TextReader reader, Action<string>? note = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(reader);
        var tally = new PairTally();
        PairSplitter? splitter = null;
        var suspects = new List<(int Line, string Input, string Output)>();
        var number = 0;
        while (reader.ReadLine() is { } text)
        {
            cancellation.ThrowIfCancellationRequested();
            number++;
            var line = text.AsSpan().Trim();
            if (line.IsEmpty)
                continue;

            var mayBeComment = line[0] == '#';
            var lineSplitter = splitter ?? PairSplitter.Detect(line);
            if (!lineSplitter.TrySplit(line, out var input, out var output))
            {
                if (mayBeComment)
                    continue;
                throw new ChannelFormatException(
                    $"an input and an output are needed, separated by {lineSplitter.Name}", number);
            }

            if (mayBeComment || splitter is null)
                suspects.Add((number, input.ToString(), output.ToString()));
            if (!mayBeComment)
                splitter = lineSplitter;
            tally.Add(input, output, number);
        }

        foreach (var (line, input, output) in suspects)
        {
            if (WhyNotData(input, output, tally) is { } kind)
            {
                tally.RemoveOne(input, output);
                note?.Invoke($"dropped line {line} as a {kind}.");
            }
        }

        var channel = tally.ToChannel();
        note?.Invoke($"tallied {tally.Pairs} pairs of {channel.Inputs} inputs and {channel.Outputs} outputs.");
        return channel;
    }

    // A header or a two-word comment looks like a pair. What gives it away is that its words never come again.
    private static string? WhyNotData(string input, string output, PairTally tally)
    {
        if (tally.Outputs.CountOf(output) > 1)
            return null;
        if (input.StartsWith('#') && (input == "#" || tally.Inputs.CountOf(input) == 1))
            return "comment";

        var standsOut = tally.Inputs.StandsOut(input) || tally.Outputs.StandsOut(output) || IsHeading(input);
        return tally.Pairs > 1 && tally.Inputs.CountOf(input) == 1 && standsOut ? "header" : null;
    }

    private static bool IsHeading(string word) =>
        word.ToLowerInvariant() is "input" or "inputs" or "in" or "sent" or "tx" or "stimulus" or "label" or "actual";
}

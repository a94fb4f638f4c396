namespace Capflow.Reference;

/// <summary>Estimates a channel from a log of observations, one a line. Symbols are any text.</summary>
public static class SampleReader
{
    // With fewer, it is plain to see how little the log holds.
    private const int FewestPairsToAdvise = 20;

    /// <summary>Streams the pairs: memory grows with the distinct ones, not with the file.</summary>
    /// <param name="reader">The text.</param>
    /// <param name="note">Is told, in a sentence each, of the decisions that reading took.</param>
    /// <param name="cancellation">Ends the reading early.</param>
    /// <exception cref="ChannelFormatException">
    /// A line is not a pair, the log could be read in two ways, or there are too many symbols.
    /// </exception>
    public static Channel Read(
        TextReader reader, Action<string>? note = null, CancellationToken cancellation = default) =>
        Tally(reader, new SampleFormat(), note, cancellation);

    /// <summary><see cref="Read"/> for a log whose columns must be chosen, or whose outputs must be binned.</summary>
    /// <param name="reader">The text.</param>
    /// <param name="format">What is known about it.</param>
    /// <param name="note">Is told, in a sentence each, of the decisions that reading took.</param>
    /// <param name="cancellation">Ends the reading early.</param>
    /// <inheritdoc cref="Read" path="/exception"/>
    public static Channel Tally(
        TextReader reader, SampleFormat format, Action<string>? note = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(reader);
        ArgumentNullException.ThrowIfNull(format);

        // Held back, so that a refusal is not buried under notes.
        List<string> notes = [];
        var head = new LogHead(reader, LogColumns.LeastWidth(format.Columns));
        var columns = LogColumns.Choose(head, format.Columns);
        var scanner = new LogScanner(head.Splitter, columns, format);
        foreach (var line in head.Lines)
            scanner.Take(line);
        while (reader.ReadLine() is { } line)
        {
            cancellation.ThrowIfCancellationRequested();
            scanner.Take(line);
        }

        scanner.Finish(notes.Add);
        if (format.Columns is null && (head.Splitter.Width > 2 || columns.Input > 0))
            ConfirmChoice(columns, head, scanner.Tally, notes.Add);

        var channel = ToChannel(scanner.Tally, format, notes.Add);
        notes.ForEach(sentence => note?.Invoke(sentence));
        return channel;
    }

    private static void ConfirmChoice(LogColumns columns, LogHead head, PairTally tally, Action<string> note)
    {
        var (input, output) = (columns.NameOf(columns.Input), columns.NameOf(columns.Output));
        if (columns.LeavesOutData(head) && tally.Total > 1 && tally.Pairs.All(pair => pair.Count == 1)
            && tally.Total > tally.Outputs.Seen.Count() + 1)
        {
            throw new ChannelFormatException(
                $"no pair of {input} and {output} comes twice, so another column may count them; if so, pass the file "
                + $"to --matrix, and if not, pass --columns {columns.Input + 1},{columns.Output + 1}");
        }

        note($"took {input} for the input and {output} for the output; --columns IN,OUT chooses others.");
    }

    private static Channel ToChannel(PairTally tally, SampleFormat format, Action<string> note)
    {
        if (tally.Total == 0)
            throw new ChannelFormatException("the file holds no pairs");

        var outputs = format.Bins is { } bins
            ? Binning.Of(tally, bins, format.KeepStrayLines, note)
            : Grouping.BySymbol(tally.Outputs, "output", note);
        var inputs = Grouping.BySymbol(tally.Inputs, "input", note);
        if (!ChannelLimits.Allow(inputs.Size, outputs.Size))
            throw PairTally.TooLarge(inputs.Size, outputs.Size);

        var counts = new double[inputs.Size * outputs.Size];
        foreach (var pair in tally.Pairs)
            counts[inputs.Places[pair.Input] * outputs.Size + outputs.Places[pair.Output]] += pair.Count;

        note($"tallied {tally.Total} pairs of {inputs.Size} inputs and {outputs.Size} outputs.");
        if (Advice(tally.Total, inputs.Size, outputs.Size) is { } advice)
            note(advice);
        return Channel.FromWeights(inputs.Size, outputs.Size, counts, areCounts: true, inputs.Labels, outputs.Labels);
    }

    private static string? Advice(long pairs, int inputs, int outputs)
    {
        var bins = Math.Max((int)Math.Sqrt((double)pairs / inputs), 2);
        return pairs < FewestPairsToAdvise ? null
            : 2L * inputs > pairs ? "most inputs come only once, so the tally says little; is that the right column?"
            : 2L * outputs > pairs
                ? "the outputs are nearly all distinct, so each seems to give its input away; "
                    + $"if they are numbers, group them with --bins {bins} or so."
            : null;
    }
}

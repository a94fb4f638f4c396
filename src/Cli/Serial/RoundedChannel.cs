using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;
using Capflow.Reference;

namespace Capflow.Cli.Serial;

/// <summary>A channel as the words that a core takes, and what a result for those words says of the channel.</summary>
internal sealed class RoundedChannel
{
    private readonly Channel _channel;

    public RoundedChannel(Channel channel, int fractionBits)
    {
        _channel = channel;
        Words = RowRounding.ToWords(channel.Entries, channel.Outputs, fractionBits);
        var distance = RowRounding.Distance(channel.Entries, Words, channel.Outputs, fractionBits);
        if (distance == 0)
            return;

        // I = H(output) - Σ z H(row). The rows' entropies are known, and the outputs differ no more than rows do.
        var rows = Words.Select(word => Math.ScaleB(word, -fractionBits)).Chunk(channel.Outputs);
        var moved = rows.Select((row, input) => Math.Abs(Entropy(row) - Entropy(channel.Row(input).ToArray()))).Max();
        ShiftBits = moved + Certificate.EntropyContinuity(distance, channel.Outputs)
            + (channel.Outputs + 16) * Certificate.DoubleError;
    }

    public long[] Words { get; }

    /// <summary>The most by which rounding moves the mutual information of any input distribution.</summary>
    public double ShiftBits { get; }

    /// <summary>A core's result for the words, as one that is true of the channel.</summary>
    public RunResult Widen(RunResult run) => run with
    {
        Lower = Math.Max(run.Lower - ShiftBits, 0),
        Upper = run.Upper + ShiftBits,
        Distribution = WithoutUnobserved(run.Distribution),
    };

    // An unobserved input's row is the mean of the others, so sharing its weight among them can only add information.
    private double[] WithoutUnobserved(IReadOnlyList<double> z)
    {
        var unobserved = _channel.UnobservedInputs;
        var share = unobserved.Sum(input => z[input]) / (z.Count - unobserved.Count);
        return [.. z.Select((weight, input) => unobserved.Contains(input) ? 0 : weight + share)];
    }

    private static double Entropy(double[] row) => -row.Sum(p => p > 0 ? p * Math.Log2(p) : 0);
}

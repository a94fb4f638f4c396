using System.Runtime.InteropServices;

namespace Capflow.Reference;

/// <summary>How often each pair of symbols was observed.</summary>
internal sealed class PairTally
{
    // Keyed by input · MaxSymbols + output, which hashes to itself and so never collides.
    private readonly Dictionary<uint, long> _counts = [];

    public Alphabet Inputs { get; } = new();

    public Alphabet Outputs { get; } = new();

    public long Pairs { get; private set; }

    public void Add(ReadOnlySpan<char> input, ReadOnlySpan<char> output, int line)
    {
        Count(input, output, 1);
        if (!ChannelLimits.Allow(Inputs.Size, Outputs.Size))
        {
            throw new ChannelFormatException(
                $"{Inputs.Size} inputs and {Outputs.Size} outputs are too many: "
                + $"a channel has {ChannelLimits.Text}; put the values into bins",
                line);
        }
    }

    public void RemoveOne(string input, string output) => Count(input, output, -1);

    public Channel ToChannel()
    {
        if (Pairs == 0)
            throw new ChannelFormatException("the file holds no pairs");

        var (inputs, outputs) = (Inputs.Ordered(), Outputs.Ordered());
        var (rowOf, columnOf) = (Positions(inputs, Inputs.Size), Positions(outputs, Outputs.Size));
        var entries = new double[inputs.Length * outputs.Length];
        foreach (var (key, count) in _counts)
        {
            var (input, output) = Math.DivRem(key, ChannelLimits.MaxSymbols);
            entries[rowOf[input] * outputs.Length + columnOf[output]] += count;
        }

        return Channel.FromWeights(
            inputs.Length, outputs.Length, entries, areCounts: true, [.. inputs.Select(index => Inputs[index])]);
    }

    private void Count(ReadOnlySpan<char> input, ReadOnlySpan<char> output, int sightings)
    {
        var key = (uint)Inputs.Add(input, sightings) * ChannelLimits.MaxSymbols + (uint)Outputs.Add(output, sightings);
        CollectionsMarshal.GetValueRefOrAddDefault(_counts, key, out _) += sightings;
        Pairs += sightings;
    }

    private static int[] Positions(int[] order, int size)
    {
        var positions = new int[size];
        foreach (var (position, index) in order.Index())
            positions[index] = position;
        return positions;
    }
}

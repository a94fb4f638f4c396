using Capflow.Reference;

namespace Capflow.Generator.Circuits;

/// <summary>Seeded channels for exploring a loadable core, and for checking the result on others.</summary>
internal static class TrialChannels
{
    /// <summary>
    /// Dense, PAM, photon-counting, sparse and confusion channels in turn, each with its own settings.
    /// </summary>
    public static Channel[] Family(int inputs, int outputs, int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(k => Of(k, inputs, outputs, random))];

    /// <summary>A channel of the kind that has this place in the family.</summary>
    public static Channel Of(int place, int inputs, int outputs, Random random) => (place % 5) switch
    {
        0 => StandardChannels.Random(inputs, outputs, random.Next()),
        1 => StandardChannels.Pam(inputs, outputs, sigma: (0.5 + 3 * random.NextDouble()) / inputs),
        2 => StandardChannels.Poisson(
            inputs, outputs, peak: outputs * (0.2 + random.NextDouble() / 2), dark: random.NextDouble()),
        3 => Reweighted(
            StandardChannels.Random(inputs, outputs, random.Next()), Sharpened(2 + 30 * random.NextDouble())),
        _ => Confusion(inputs, outputs, random),
    };

    /// <summary>The channel with every entry moved by up to a quarter: as if measured another day.</summary>
    public static Channel Near(Channel channel, Random random) =>
        Reweighted(channel, p => p * (0.75 + random.NextDouble() / 2));

    /// <summary>The channel with a share of each row's weight spread at random over all outputs.</summary>
    public static Channel Drifted(Channel channel, double share, Random random)
    {
        var noise = StandardChannels.Random(channel.Inputs, channel.Outputs, random.Next());
        double[] Row(double[] row, int i) => [.. row.Select((p, j) => (1 - share) * p + share * noise[i, j])];
        return Channel.FromRows([.. CapacityCircuit.RowsOf(channel).Select(Row)]);
    }

    private static Func<double, double> Sharpened(double power) => p => Math.Pow(p, power);

    /// <summary>
    /// A classifier's counts: from nearly perfect to right half the time, with small counts and many zeros.
    /// </summary>
    private static Channel Confusion(int inputs, int outputs, Random random)
    {
        var (worstRate, trials) =
            (Math.Pow(10, -0.3 - 2 * random.NextDouble()), (int)Math.Pow(10, 1.5 + 2 * random.NextDouble()));
        double[] Row(int input)
        {
            var (counts, rate) = (new double[outputs], worstRate * random.NextDouble());
            int[] rivals = [random.Next(outputs), random.Next(outputs), random.Next(outputs)];
            int Mistake() => random.Next(4) > 0 ? rivals[random.Next(3)] : random.Next(outputs);
            for (var trial = 0; trial < trials; trial++)
                counts[random.NextDouble() >= rate ? input % outputs : Mistake()]++;
            return counts;
        }

        return Channel.FromRows([.. Enumerable.Range(0, inputs).Select(Row)]);
    }

    private static Channel Reweighted(Channel channel, Func<double, double> weight) =>
        Channel.FromRows([.. CapacityCircuit.RowsOf(channel).Select(row => row.Select(weight).ToArray())]);
}

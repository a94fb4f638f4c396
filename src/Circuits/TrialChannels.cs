using Capflow.Reference;

namespace Capflow.Generator.Circuits;

/// <summary>Seeded channels for exploring a loadable core, and for checking the result on others.</summary>
internal static class TrialChannels
{
    /// <summary>Dense, PAM, photon-counting and sparse channels in turn, each with its own random settings.</summary>
    public static Channel[] Family(int inputs, int outputs, int count, Random random) =>
    [
        .. Enumerable.Range(0, count).Select(k => (k % 4) switch
        {
            0 => StandardChannels.Random(inputs, outputs, random.Next()),
            1 => StandardChannels.Pam(inputs, outputs, sigma: (0.5 + 3 * random.NextDouble()) / inputs),
            2 => StandardChannels.Poisson(
                inputs, outputs, peak: outputs * (0.2 + random.NextDouble() / 2), dark: random.NextDouble()),
            _ => Reweighted(StandardChannels.Random(inputs, outputs, random.Next()), p => Math.Pow(p, 6)),
        }),
    ];

    /// <summary>
    /// The channels again and again, with every entry moved by up to a quarter: as if measured another day.
    /// </summary>
    public static Channel[] Neighbours(IReadOnlyList<Channel> channels, int count, Random random) =>
    [
        .. Enumerable.Range(0, count)
            .Select(k => Reweighted(channels[k % channels.Count], p => p * (0.75 + random.NextDouble() / 2))),
    ];

    private static Channel Reweighted(Channel channel, Func<double, double> weight) =>
        Channel.FromRows([.. CapacityCircuit.RowsOf(channel).Select(row => row.Select(weight).ToArray())]);
}

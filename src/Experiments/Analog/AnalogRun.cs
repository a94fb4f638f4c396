using Capflow.Generator.Simulation;
using Capflow.Generator.Spice;
using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>A capacity circuit's transient, judged by the certificate in double precision.</summary>
internal sealed class AnalogRun
{
    // A z that is not positive is read as this, so that every output stays possible and the upper bound finite.
    private const double Floor = 1e-30;

    private readonly Channel _channel;

    private AnalogRun(Channel channel, Netlist netlist, IReadOnlyList<Sample> samples, double tolerance)
    {
        (_channel, Samples) = (channel, samples);
        Bounds = BoundsAt(Last);
        Finished = Last.Time >= netlist.Duration * (1 - 1e-6);
        if (Finished)
            SettlingTime = samples.Reverse().TakeWhile(sample => ErrorAt(sample) <= tolerance).LastOrDefault()?.Time;
    }

    public IReadOnlyList<Sample> Samples { get; }

    public Sample Last => Samples[^1];

    /// <summary>What the final z proves, however poor the parts that found it.</summary>
    public CapacityBounds Bounds { get; }

    /// <summary>False if the simulation ended early.</summary>
    public bool Finished { get; }

    /// <summary>From when <see cref="ErrorAt"/> stays within the tolerance; null if the run has not settled.</summary>
    public double? SettlingTime { get; }

    public bool Settled => SettlingTime is not null;

    public static async Task<AnalogRun> SimulateAsync(
        Channel channel,
        Netlist netlist,
        double tolerance,
        TimeSpan? timeout = null,
        CancellationToken cancellation = default) =>
        new(channel, netlist, await Ngspice.RunAsync(netlist, timeout, cancellation).ConfigureAwait(false), tolerance);

    /// <summary>The width of the least interval that holds both the certificate and the circuit's reading.</summary>
    public double ErrorAt(Sample sample)
    {
        var bounds = BoundsAt(sample);
        return Math.Max(bounds.UpperBits, sample.Result) - Math.Min(bounds.LowerBits, sample.Result);
    }

    private CapacityBounds BoundsAt(Sample sample) =>
        Information.Bounds(_channel, [.. sample.Z.Select(z => Math.Max(z, Floor))]);
}

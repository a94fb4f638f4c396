namespace Capflow.Generator.Synthesis;

/// <summary>A core placed and routed in its harness.</summary>
/// <param name="FmaxMhz">With the delays through DSPs, and never above nextpnr's own figure.</param>
/// <param name="CriticalFrom">The register, memory or DSP at which the slowest path begins.</param>
/// <param name="CriticalTo">The one at which it ends.</param>
internal sealed record Placement(double FmaxMhz, string CriticalFrom, string CriticalTo)
{
    /// <summary>The text of the <see cref="TimingReport"/>.</summary>
    public string Report { get; private init; } = "";

    /// <summary>From paths that are sorted with the slowest first.</summary>
    /// <exception cref="GeneratorException">There is no path.</exception>
    public static Placement Of(IReadOnlyList<TimingPath> paths, SignalNames names, double nextpnrMhz)
    {
        if (paths is not [var critical, ..])
            throw new GeneratorException("nextpnr's SDF file has no path from a register to a register.");

        return new(Math.Min(critical.Megahertz, nextpnrMhz), names.Of(critical.Start.Cell), names.Of(critical.End.Cell))
        {
            Report = TimingReport.Write(paths, names, nextpnrMhz),
        };
    }
}

namespace Capflow.Generator.Synthesis;

/// <summary>A core placed and routed in its harness.</summary>
/// <param name="FmaxMhz">Approximate where there are DSPs: nextpnr has no model of the delay through them.</param>
/// <param name="CriticalFrom">The register, memory or DSP at which the slowest path begins.</param>
/// <param name="CriticalTo">The one at which it ends.</param>
internal sealed record Placement(double FmaxMhz, string CriticalFrom, string CriticalTo);

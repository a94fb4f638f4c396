namespace Capflow.Generator.Synthesis;

/// <summary>A placed cell, with its parameters in binary digits and the name of the net at each port.</summary>
internal sealed record RoutedCell(
    string Name, string Type, IReadOnlyDictionary<string, string> Parameters, IReadOnlyDictionary<string, string> Nets)
{
    public bool IsDsp => Type == "ICESTORM_DSP";

    public bool IsMemory => Type == "ICESTORM_RAM";

    // nextpnr's packer makes the nets of the two constants.
    public bool IsClocked =>
        Nets.TryGetValue("CLK", out var net) && !net.StartsWith("$PACKER_", StringComparison.Ordinal);

    public int Setting(string parameter) => Convert.ToInt32(Parameters.GetValueOrDefault(parameter, "0"), 2);
}

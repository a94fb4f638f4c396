using System.Globalization;
using System.Text.RegularExpressions;

namespace Capflow.Generator.Synthesis;

/// <summary>The delays of a routed design, in the part of the Standard Delay Format that nextpnr writes.</summary>
internal sealed partial class Sdf
{
    private const string Port = @"(?:\(\w+edge\s+)?(?<port>[^\s()]+)\)?";
    private const string Delay = @"\((?<value>-?[\d.]+)(?::(?<value>-?[\d.]+))*\)";

    /// <exception cref="GeneratorException">The delays are not in picoseconds.</exception>
    public Sdf(string text)
    {
        if (!InPicoseconds().IsMatch(text))
            throw new GeneratorException("nextpnr's SDF file does not give its delays in picoseconds.");

        var cell = "";
        foreach (Match entry in Entry().Matches(text))
        {
            var ports = entry.Groups["port"].Captures.Select(port => Unescape(port.Value)).ToList();
            if (entry.Groups["instance"] is { Success: true } instance)
                cell = Unescape(instance.Value);
            else if (entry.Groups["wire"].Success)
                Wires.Add(new Arc(PinAt(ports[0]), PinAt(ports[1]), Worst(entry)));
            else if (entry.Groups["path"].Success)
                CellArcs.Add(new Arc(new Pin(cell, ports[0]), new Pin(cell, ports[1]), Worst(entry)));
            else
                Setups.Add((new Pin(cell, ports[0]), Worst(entry)));
        }
    }

    public List<Arc> Wires { get; } = [];

    /// <summary>From a clock to an output, too.</summary>
    public List<Arc> CellArcs { get; } = [];

    public List<(Pin Pin, double Picoseconds)> Setups { get; } = [];

    // Of rising and falling, and of the three corners.
    private static double Worst(Match entry) =>
        entry.Groups["value"].Captures.Max(value => double.Parse(value.Value, CultureInfo.InvariantCulture));

    private static Pin PinAt(string path) => new(path[..path.LastIndexOf('/')], path[(path.LastIndexOf('/') + 1)..]);

    private static string Unescape(string name) => Escape().Replace(name, "$1");

    [GeneratedRegex($@"\((?:INSTANCE\s+(?<instance>\S*)\)"
        + $@"|(?<wire>INTERCONNECT)\s+(?<port>\S+)\s+(?<port>\S+)(?:\s*{Delay})+"
        + $@"|(?<path>IOPATH)\s+{Port}\s+{Port}(?:\s*{Delay})+"
        + $@"|SETUP(?:HOLD)?\s+{Port}\s+{Port}\s*{Delay})")]
    private static partial Regex Entry();

    [GeneratedRegex(@"\(TIMESCALE\s+1\s*ps\)")]
    private static partial Regex InPicoseconds();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}

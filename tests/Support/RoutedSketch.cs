using System.Text.Json;
using Capflow.Generator.Synthesis;

namespace Capflow.Tests.Support;

/// <summary>A few cells and wires, written as nextpnr's SDF and JSON. Delays are in picoseconds.</summary>
internal sealed class RoutedSketch
{
    private readonly List<string> _wires = [];
    private readonly List<string> _timings = [];
    private readonly Dictionary<string, object> _cells = [];
    private readonly List<string> _nets = [];

    public RoutedSketch Register(string name, string? net = null, int launch = 0, int setup = 0) => Cell(
        name, "ICESTORM_LC", [], [("O", net ?? $"core.{name}")], Path("CLK", "O", launch) + Setup("I0", "CLK", setup));

    public RoutedSketch Lut(string name, string net, int delay) =>
        Cell(name, "ICESTORM_LC", [], [("O", net)], Path("I0", "O", delay) + Path("I1", "O", delay));

    public RoutedSketch Memory(string name, int launch, int setup) =>
        Cell(name, "ICESTORM_RAM", [], [], Path("RCLK", "RDATA_0", launch) + Setup("WDATA_0", "WCLK", setup));

    /// <summary>Settings are like <c>A_REG=1 B_REG=1</c>. nextpnr's own arcs are there to be ignored.</summary>
    public RoutedSketch Dsp(string name, string settings, string clock = "clk") => Cell(
        name,
        "ICESTORM_DSP",
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('='))
            .ToDictionary(setting => setting[0], setting => setting[1]),
        [("CLK", clock), ("O_0", "core.product[0]")],
        Path("CLK", "O_0", 100) + Setup("A_0", "CLK", 100));

    public RoutedSketch Wire(string from, string to, int delay = 0)
    {
        _wires.Add($"(INTERCONNECT {Escape(from)} {Escape(to)} (0:0:0) (0:0:{delay}))");
        return this;
    }

    public List<TimingPath> Paths() => TimingGraph.Of(Sdf(), Design()).Paths();

    public Placement Place(double nextpnrMhz = 1000, Dictionary<string, string>? aliases = null) =>
        Placement.Of(Paths(), new SignalNames(Design(), Sdf().Wires, aliases ?? []), nextpnrMhz);

    private Sdf Sdf() => new(
        $"(DELAYFILE (TIMESCALE 1ps) (CELL (INSTANCE ) (DELAY (ABSOLUTE {string.Concat(_wires)})))\n"
        + $"{string.Concat(_timings)})");

    private RoutedDesign Design()
    {
        var netnames = _nets.Index().ToDictionary(net => net.Item, net => new { bits = new[] { net.Index } });
        return new(JsonSerializer.SerializeToElement(new { modules = new { top = new { cells = _cells, netnames } } }));
    }

    private RoutedSketch Cell(
        string name, string type, Dictionary<string, string> parameters, (string Port, string Net)[] nets, string arcs)
    {
        _nets.AddRange([.. nets.Select(port => port.Net).Except(_nets)]);
        var connections = nets.ToDictionary(port => port.Port, port => new[] { _nets.IndexOf(port.Net) });
        _cells[name] = new { type, parameters, connections };
        _timings.Add($"(CELL (CELLTYPE \"{type}\") (INSTANCE {Escape(name)})\n{arcs})");
        return this;
    }

    private static string Path(string from, string to, int delay) =>
        $"(DELAY (ABSOLUTE (IOPATH {from} {to} ({delay}:{delay}:{delay}) (0:0:0))))";

    private static string Setup(string port, string clock, int setup) =>
        $"(TIMINGCHECK (SETUPHOLD (posedge {port}) (posedge {clock}) ({setup}:{setup}:{setup}) (9999:9999:9999)))";

    private static string Escape(string name) => name.Replace("$", @"\$").Replace("[", @"\[").Replace("]", @"\]");
}

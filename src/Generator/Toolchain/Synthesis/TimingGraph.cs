namespace Capflow.Generator.Synthesis;

/// <summary>
/// The longest paths between registers. All share the rising edge of one clock, whose global network has no skew in
/// nextpnr's model.
/// </summary>
internal sealed class TimingGraph
{
    private readonly List<Arc> _arcs = [];
    private readonly Dictionary<Pin, double> _launches = [];
    private readonly Dictionary<Pin, double> _setups = [];

    /// <summary>nextpnr's delays, but for those of the DSPs, every port of which it takes for a register.</summary>
    public static TimingGraph Of(Sdf sdf, RoutedDesign design)
    {
        var graph = new TimingGraph();
        sdf.Wires.ForEach(graph.Add);
        foreach (var arc in sdf.CellArcs.Where(arc => !design[arc.From.Cell].IsDsp))
        {
            if (arc.From.Port is "CLK" or "RCLK" or "WCLK")
                graph.Launch(arc.To, arc.Picoseconds);
            else
                graph.Add(arc);
        }

        foreach (var (pin, setup) in sdf.Setups.Where(check => !design[check.Pin.Cell].IsDsp))
            graph.Capture(pin, setup);

        var wired = sdf.Wires.SelectMany(wire => new[] { wire.From, wire.To }).ToHashSet();
        foreach (var dsp in design.Cells.Where(cell => cell.IsDsp))
            new DspArcs(dsp, wired, graph).Add();
        return graph;
    }

    public void Add(Arc arc) => _arcs.Add(arc);

    /// <summary>A register's output, which changes that long after the clock edge.</summary>
    public void Launch(Pin pin, double picoseconds) => KeepLongest(_launches, pin, picoseconds);

    /// <summary>A register's input, which must be steady that long before the clock edge.</summary>
    public void Capture(Pin pin, double picoseconds) => KeepLongest(_setups, pin, picoseconds);

    /// <summary>One for each register input that a register reaches, the slowest first.</summary>
    /// <exception cref="GeneratorException">There is a loop without a register.</exception>
    public List<TimingPath> Paths()
    {
        var arrivals = Arrivals();
        return [.. _setups
            .Where(setup => arrivals.ContainsKey(setup.Key))
            .Select(setup => new TimingPath(StepsTo(setup.Key), arrivals[setup.Key].Time + setup.Value))
            .OrderByDescending(path => path.Picoseconds)];

        List<(Pin, double)> StepsTo(Pin end)
        {
            List<(Pin, double)> steps = [];
            for (Pin? next = end; next is { } pin; next = arrivals[pin].From)
                steps.Add((pin, arrivals[pin].Time));
            steps.Reverse();
            return steps;
        }
    }

    // In topological order. A pin that only constants or the package's pins reach gets no time.
    private Dictionary<Pin, (double Time, Pin? From)> Arrivals()
    {
        var arrivals = _launches.ToDictionary(launch => launch.Key, launch => (Time: launch.Value, From: (Pin?)null));
        var leaving = _arcs.ToLookup(arc => arc.From);
        var awaited = _arcs.CountBy(arc => arc.To).ToDictionary();
        var ready = new Queue<Pin>(leaving.Select(arcs => arcs.Key).Where(pin => !awaited.ContainsKey(pin)));
        while (ready.TryDequeue(out var pin))
        {
            foreach (var arc in leaving[pin])
            {
                if (arrivals.TryGetValue(pin, out var here)
                    && (!arrivals.TryGetValue(arc.To, out var there) || here.Time + arc.Picoseconds > there.Time))
                {
                    arrivals[arc.To] = (here.Time + arc.Picoseconds, pin);
                }

                if (--awaited[arc.To] == 0)
                    ready.Enqueue(arc.To);
            }
        }

        return awaited.FirstOrDefault(pin => pin.Value > 0) is { Value: > 0 } stuck
            ? throw new GeneratorException($"The routed design has a loop without a register before {stuck.Key.Cell}.")
            : arrivals;
    }

    private static void KeepLongest(Dictionary<Pin, double> times, Pin pin, double picoseconds) =>
        times[pin] = Math.Max(picoseconds, times.GetValueOrDefault(pin, picoseconds));
}

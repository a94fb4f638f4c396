using static System.FormattableString;

namespace Capflow.Generator.Synthesis;

/// <summary>What holds the clock back: the critical path step by step, and the signals that come next.</summary>
internal static class TimingReport
{
    public const string Name = "timing.txt";

    private const int WorstSignals = 10;

    /// <summary>From paths that are sorted with the slowest first.</summary>
    public static string Write(IReadOnlyList<TimingPath> paths, SignalNames names, double nextpnrMhz)
    {
        var critical = paths[0];
        string[] lines =
        [
            Invariant($"The critical path takes {critical.Picoseconds / 1000:0.00} ns: {critical.Megahertz:0.00} MHz."),
            Invariant($"nextpnr, which times no path through a DSP, gives {nextpnrMhz:0.00} MHz. Fmax is the lower."),
            "",
            $"From {Ends(critical, names)}, in ns:",
            "   wire   cell  total  through                               signal",
            .. Steps(critical, names),
            "",
            "The slowest signals, each by its worst input:",
            "     ns    MHz  path",
            .. paths.DistinctBy(path => names.Of(path.End.Cell)).Take(WorstSignals)
                .Select(path => Invariant($"{Time(path.Picoseconds)}{path.Megahertz,7:0.0}  {Ends(path, names)}")),
            "",
        ];
        return string.Join('\n', lines);
    }

    // One line for each cell, with the wire that leads to it.
    private static IEnumerable<string> Steps(TimingPath path, SignalNames names)
    {
        var (steps, before) = (path.Steps, 0.0);
        for (var first = 0; first < steps.Count; first++)
        {
            var (entry, entered) = first == 0 ? (steps[0].Pin with { Port = "clock" }, 0) : steps[first];
            var ports = first == 0 ? [entry.Port, steps[0].Pin.Port] : new List<string> { entry.Port };

            // A wire can lead from a register back into its own cell.
            while (first + 1 < steps.Count && steps[first + 1].Pin.Cell == entry.Cell && !IsOutput(steps[first].Pin))
                ports.Add(steps[++first].Pin.Port);

            var (exit, isLast) = (steps[first].Pin, first == steps.Count - 1);
            var left = isLast ? path.Picoseconds : steps[first].Arrival;
            var through = string.Join(" > ", ports) + (isLast ? " set-up" : "");

            // Unnamed logic goes by where this path takes it, since its cell may also hold an unrelated LUT.
            var signal = isLast || first == 0 ? names.Of(exit.Cell) : names.At(exit) ?? $"for {Next(first)}";
            yield return $"{Time(entered - before)}{Time(left - entered)}{Time(left)}  {through,-36}  {signal}";
            before = left;
        }

        string Next(int step) =>
            steps.Skip(step).Select(later => names.At(later.Pin)).OfType<string>().FirstOrDefault()
            ?? names.Of(path.End.Cell);
    }

    private static bool IsOutput(Pin pin) => pin.Port is "O" or "CO" or ['O', '_', ..] or ['R', 'D', 'A', 'T', 'A', ..];

    private static string Ends(TimingPath path, SignalNames names) =>
        $"{names.Of(path.Start.Cell)} to {names.Of(path.End.Cell)}";

    private static string Time(double picoseconds) => Invariant($"{picoseconds / 1000,7:0.00}");
}

using System.Text.RegularExpressions;

namespace Capflow.Generator.Synthesis;

/// <summary>Names placed cells by the core's signals. Yosys names a cell after whatever is near it.</summary>
internal sealed partial class SignalNames(
    RoutedDesign design, IEnumerable<Arc> wires, IReadOnlyDictionary<string, string> aliases)
{
    private readonly ILookup<string, Arc> _leaving = wires.ToLookup(wire => wire.From.Cell);

    public static bool IsInVerilog(string net) => Instance().IsMatch(net) && !MadeUp().IsMatch(net);

    /// <summary>The signal that a cell drives, without its bit, or else the nearest one that it feeds.</summary>
    public string Of(string cell) => design[cell].IsDsp ? $"{Nearest(cell)} (DSP)" : Nearest(cell);

    /// <summary>The signal at a pin, with its bit; null if the Verilog has no name for it.</summary>
    public string? At(Pin pin) =>
        design[pin.Cell].Nets.TryGetValue(pin.Port, out var net)
        && aliases.GetValueOrDefault(net, net) is var name && IsInVerilog(name)
            ? Core().Replace(name, "")
            : null;

    private string Nearest(string start)
    {
        HashSet<string> seen = [start];
        var cells = new Queue<string>(seen);
        while (cells.TryDequeue(out var cell))
        {
            if (Own(cell) is { } name)
                return name;

            foreach (var wire in _leaving[cell].Where(wire => seen.Add(wire.To.Cell)))
                cells.Enqueue(wire.To.Cell);
        }

        return "the harness";
    }

    private string? Own(string cell)
    {
        if (design[cell].IsMemory && MemoryBlock().Match(cell) is { Success: true } block)
            return block.Groups["memory"].Value;

        // A carry is no part of the register in its cell, and a DSP's outputs can be slices of several signals.
        return _leaving[cell].Select(wire => wire.From).Where(pin => pin.Port != "COUT").Distinct()
            .Select(At).OfType<string>()
            .CountBy(name => Indices().Replace(name, ""))
            .OrderByDescending(signal => signal.Value).Select(signal => signal.Key).FirstOrDefault();
    }

    // Yosys numbers a net or strings its neighbours onto a name, and so does nextpnr after a dollar sign.
    [GeneratedRegex(@"_SB_|\$|\._\d+_|\.\d+\.\d+")]
    private static partial Regex MadeUp();

    [GeneratedRegex(@"^(core|wrapper|bridge|uart)\.")]
    private static partial Regex Instance();

    // In a board's design the core is inside its bus wrapper.
    [GeneratedRegex(@"^(wrapper\.)?core\.")]
    private static partial Regex Core();

    [GeneratedRegex(@"^(wrapper\.)?core\.(?<memory>.+?)(\.\d+)+_RAM$")]
    private static partial Regex MemoryBlock();

    [GeneratedRegex(@"\s*\[\d+\]")]
    private static partial Regex Indices();
}

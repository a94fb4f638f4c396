using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Exploration;

/// <summary>
/// One number that the search may change: a signal's fraction bits, or the address bits of its table.
/// </summary>
internal sealed record Knob(string Signal, bool IsTable, int Least, int Most)
{
    public static IReadOnlyList<Knob> AllOf(Datapath datapath, int leastBits, Dictionary<Signal, int> leastInputBits) =>
    [
        .. datapath.Circuit.Signals.Where(signal => signal.HasChosenWidth).Select(signal => new Knob(
            signal.Name,
            IsTable: false,
            leastInputBits.GetValueOrDefault(signal, leastBits),
            Formats.MaxBits)),
        .. Formats.Tabled(datapath.Circuit).Select(signal => new Knob(
            signal.Name, IsTable: true, PiecewisePolynomial.MinTableBits, PiecewisePolynomial.MaxTableBits)),
    ];

    public int Read(Formats formats) =>
        IsTable
            ? formats.TableBits.GetValueOrDefault(Signal, PiecewisePolynomial.DefaultTableLimit)
            : formats.FractionBits[Signal];

    /// <summary>The formats with this knob at a value, or at the nearest that it allows.</summary>
    public Formats Set(Formats formats, int value) => IsTable
        ? formats with { TableBits = formats.TableBits.SetItem(Signal, Math.Clamp(value, Least, Most)) }
        : formats with { FractionBits = formats.FractionBits.SetItem(Signal, Math.Clamp(value, Least, Most)) };

    public Formats Turn(Formats formats, int by) => Set(formats, Read(formats) + by);
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Sizing;

/// <summary>An output of a core, scalar or vector, as its port shows it.</summary>
/// <param name="Name">As the circuit declares it.</param>
/// <param name="Signal">What it shows.</param>
/// <param name="Format">On the port. The two ends of an interval share one.</param>
/// <param name="Fallback">Shown while there is no result: for an interval, one that is true of any input.</param>
/// <param name="Role">Whether it is an end of the interval.</param>
internal sealed record Readout(string Name, Signal Signal, FixedFormat Format, long Fallback, ScalarRole Role)
{
    /// <summary>The scalars, and then the vectors.</summary>
    public static IReadOnlyList<Readout> AllOf(Datapath datapath)
    {
        var scalars = datapath.Circuit.ScalarPorts.Where(port => port.Role != ScalarRole.Input).ToList();
        Readout Plain(string name, Signal signal) => new(name, signal, datapath[signal].Format, 0, ScalarRole.Output);
        Readout Bound(ScalarPort port)
        {
            var both = scalars.Where(end => end.Role != ScalarRole.Output)
                .Select(end => datapath[end.Signal].Range)
                .Aggregate((a, b) => a.Union(b));
            var own = datapath[port.Signal].Range.Rounded(both.FractionBits, Rounding.Down);
            var extreme = port.Role == ScalarRole.Lower ? own.Min : own.Max;
            return both.Format.Width <= FixedFormat.MaxWordWidth
                ? new(port.Name, port.Signal, both.Format, (long)extreme, port.Role)
                : throw new GeneratorException($"'{port.Name}' needs more than {FixedFormat.MaxWordWidth} bits.");
        }

        return
        [
            .. scalars.Select(port => port.Role == ScalarRole.Output ? Plain(port.Name, port.Signal) : Bound(port)),
            .. datapath.Circuit.VectorPorts.Where(port => port.IsRead).Select(port => Plain(port.Name, port.Signal)),
        ];
    }
}

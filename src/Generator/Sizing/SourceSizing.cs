using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Sizing;

/// <summary>Turns the values of states, inputs, constants and matrices into words.</summary>
internal static class SourceSizing
{
    public static SizedSignal Size(Signal signal, Datapath datapath)
    {
        var bits = signal.Operation is Operation.Literal literal
            ? Enumerable.Range(0, Formats.MaxBits).First(k => double.IsInteger(Math.ScaleB(literal.Value, k)))
            : datapath.ChosenBits(signal);

        // A port can carry any word of its format, and the circuit must hold for all of them.
        FixedRange OfPort(double lowest, double highest) => FixedRange.Covering(lowest, highest, bits).Format.Range;
        SizedSignal Held(FixedRange range, long[] words) => new(signal, range, range, 0) { Words = words };

        return signal.Operation switch
        {
            Operation.Margin margin => Quantized(signal, [margin.Derive(datapath)], bits),
            Operation.State state => Held(
                datapath.Circuit.PortOf(signal) is { IsWritten: true }
                    ? OfPort(state.Lowest, state.Highest)
                    : FixedRange.Covering(state.Lowest, state.Highest, bits),
                Quantized(signal, RealEvaluator.ValuesOf(signal), bits).Words),
            Operation.Input { IsTolerance: true } => Held(ToleranceRange(datapath), [0]),
            Operation.Input input => Held(OfPort(input.Lowest, input.Highest), new long[signal.Length]),
            Operation.Table { Stochastic: true } table => Stochastic(signal, table, bits),
            Operation.Table { Limits: { } limits } => Held(OfPort(limits.Lowest, limits.Highest), []),
            _ => Quantized(signal, RealEvaluator.ValuesOf(signal), bits),
        };
    }

    // The residual's last bit, and room for the widest interval.
    private static FixedRange ToleranceRange(Datapath datapath)
    {
        var (circuit, residual) = (datapath.Circuit, datapath[datapath.Circuit.Residual].Format);
        var widest = circuit.Results.FirstOrDefault(port => port.Role == ScalarRole.Upper)?.Signal ?? circuit.Residual;
        return new FixedFormat(false, Math.Max(datapath[widest].Format.IntegerBits, 1), residual.FractionBits).Range;
    }

    private static SizedSignal Quantized(Signal signal, double[] values, int bits)
    {
        var words = Array.ConvertAll(values, value => checked((long)signal.Rounding.Apply(value, bits)));
        var range = FixedRange.Of(words, bits);
        var error = Math.ScaleB(signal.Rounding.ErrorInUlps(), -bits);
        return new SizedSignal(signal, range, range, error) { Words = words };
    }

    private static SizedSignal Stochastic(Signal signal, Operation.Table table, int bits)
    {
        var words = RowRounding.ToWords(table.Entries, table.Columns, bits);
        var range = table.Loadable ? FixedRange.Covering(0, 1, bits) : FixedRange.Of(words, bits);
        var distance = table.Counting is null
            ? RowRounding.Distance(table.Entries, words, table.Columns, bits)
            : Math.ScaleB(table.Columns / 2, -bits);
        return new SizedSignal(signal, range, range, distance) { Words = words };
    }
}

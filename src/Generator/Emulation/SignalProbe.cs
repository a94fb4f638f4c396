using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Emulation;

/// <summary>How one signal fared in a run.</summary>
/// <param name="Signal">The node.</param>
/// <param name="Format">Its format.</param>
/// <param name="WorstError">The furthest that an element was from the same graph in double precision.</param>
/// <param name="Saturations">How many times an element was held at a limit.</param>
internal sealed record SignalReport(Signal Signal, FixedFormat Format, double WorstError, long Saturations);

/// <summary>
/// Watches a run beside the same graph in double precision. Both start each iteration from the emulator's states, so
/// an error is what one pass through the circuit adds, not the parting of two trajectories.
/// </summary>
internal sealed class SignalProbe(Datapath datapath)
{
    private readonly Circuit _circuit = datapath.Circuit;
    private readonly RealEvaluator _real = new(datapath.Circuit);
    private readonly double[] _worstErrors = new double[datapath.Circuit.IdLimit];
    private readonly long[] _saturations = new long[datapath.Circuit.IdLimit];

    public IReadOnlyList<SignalReport> Reports =>
    [
        .. _circuit.Signals
            .Where(signal => signal.Operation is not Operation.Literal)
            .Select(signal => new SignalReport(
                signal, datapath[signal].Format, _worstErrors[signal.Id], _saturations[signal.Id])),
    ];

    public static int SaturationsOf(Signal clamp, Emulator emulator) => clamp.Operation is Clamp
        ? CountOutside(emulator[clamp.Operands[0]], emulator.Datapath[clamp].Exact)
        : 0;

    public void Observe(Emulator emulator)
    {
        if (emulator.Iterations == 1)
        {
            var given = _circuit.Signals.Where(
                s => s.Operation is Operation.Input or Operation.Table { Entries: null });
            foreach (var signal in given.Concat(_circuit.In(Phase.Start)))
                Values(emulator, signal).CopyTo(_real[signal]);
            _real.Evaluate(Phase.Load);
        }

        foreach (var state in _circuit.States)
            Values(emulator, state).CopyTo(_real[state]);

        _real.Evaluate();
        foreach (var signal in _circuit.Signals)
        {
            if (_circuit.PhaseOf(signal) != Phase.Iteration && emulator.Iterations > 1)
                continue;

            _worstErrors[signal.Id] = Math.Max(_worstErrors[signal.Id], ErrorOf(signal, emulator[signal]));
            _saturations[signal.Id] += SaturationsOf(signal, emulator);
        }
    }

    private double[] Values(Emulator emulator, Signal signal) =>
        [.. emulator[signal].ToArray().Select(datapath[signal].Format.ToReal)];

    private static int CountOutside(ReadOnlySpan<long> words, FixedRange limits)
    {
        var (lowest, highest, count) = ((long)limits.Min, (long)limits.Max, 0);
        foreach (var word in words)
            count += word < lowest || word > highest ? 1 : 0;
        return count;
    }

    private double ErrorOf(Signal signal, ReadOnlySpan<long> words)
    {
        var (ulp, worst) = (datapath.UlpOf(signal), 0.0);
        var values = _real[signal];
        for (var i = 0; i < words.Length; i++)
        {
            // The logarithm of an output that never occurs has no value to be near.
            if (signal.Operation is not Log2 || _real[signal.Operands[0]][i] > 0)
                worst = Math.Max(worst, Math.Abs(words[i] * ulp - values[i]));
        }

        return worst;
    }
}

namespace Capflow.Generator.Emulation;

/// <summary>
/// A core in software. Like the hardware, it keeps its matrix and its exposed states from run to run.
/// </summary>
public sealed class EmulatedCore
{
    private readonly Stimulus _nothing;

    internal EmulatedCore(Emulator emulator) => (Emulator, _nothing) = (emulator, Stimulus.None(emulator.Datapath));

    internal Emulator Emulator { get; }

    /// <summary>Sets an input or an exposed state. Returns the same core.</summary>
    /// <exception cref="GeneratorException">There is no such input, or the values do not suit it.</exception>
    public EmulatedCore Write(string input, params IEnumerable<double> values) =>
        Apply(_nothing.With(input, [.. values]));

    /// <summary>Loads the matrix, row by row. It is rounded to the port's format, and results are for that.</summary>
    public EmulatedCore Write(string input, IReadOnlyList<IReadOnlyList<double>> rows) =>
        Apply(_nothing.With(input, rows));

    /// <summary>One run, from the states that the last one left: a warm start.</summary>
    public RunResult Run(CancellationToken cancellation = default) => Emulator.Run(cancellation: cancellation);

    /// <summary>Gives exposed states their initial values and input vectors zeros. The matrix stays.</summary>
    public void Reset() => Emulator.Reset();

    private EmulatedCore Apply(Stimulus stimulus)
    {
        stimulus.ApplyTo(Emulator);
        return this;
    }
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Sizing;

/// <summary>A signal in fixed point.</summary>
/// <param name="Signal">The node.</param>
/// <param name="Exact">The words of the operation's result, before it is rounded.</param>
/// <param name="Range">The words that the signal can take, whatever the states hold.</param>
/// <param name="Error">See <see cref="IErrorBudget.ErrorOf"/>.</param>
internal sealed record SizedSignal(Signal Signal, FixedRange Exact, FixedRange Range, double Error)
{
    public FixedFormat Format { get; } = Range.Format;

    /// <summary>What a source holds at power-up; empty if it is not known until a matrix is loaded.</summary>
    public long[] Words { get; init; } = [];

    /// <summary>The table behind a function.</summary>
    public FunctionUnit? Unit { get; init; }

    /// <summary>The ranges of the first and the last operand, or of a gain in place of the last.</summary>
    public (FixedRange A, FixedRange B) Operands { get; init; }

    public Ranges Ranges => new(Operands.A, Operands.B, Exact);

    /// <summary>Fraction bits rounded off the exact result; negative if zeros are appended.</summary>
    public int DroppedBits => Exact.FractionBits - Range.FractionBits;
}

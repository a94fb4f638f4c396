using System.Numerics;
using Capflow.FixedPoint;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Dataflow;

/// <summary>
/// Computes each element from the operands' elements at the same index. A scalar operand is repeated, and an operator
/// with one operand is given it twice.
/// </summary>
internal abstract record Elementwise : Operation
{
    /// <summary>Whether its hardware has a multiplier, for which a folded core must find it a turn.</summary>
    public virtual bool Multiplies => false;

    /// <summary>What it means.</summary>
    public abstract double Evaluate(double a, double b);
}

/// <summary>
/// An operator with an exact result in fixed point, which the graph then rounds. One record says all there is to say
/// of it: its meaning, its range, its words and its hardware.
/// </summary>
internal abstract record Operator : Elementwise
{
    /// <summary>Holds every exact result.</summary>
    public abstract FixedRange Range(FixedRange a, FixedRange b);

    /// <summary>Hands the emulator its arithmetic on words.</summary>
    public abstract T Emulate<T>(IWordLoop<T> loop, Ranges ranges);

    /// <summary>The exact result in its format. Steps on the way are named after <paramref name="name"/>.</summary>
    public abstract Expr Build(Pipeline pipeline, string name, Expr a, Expr b, Ranges ranges);
}

/// <summary>The ranges of an operator's operands, and of its result before rounding.</summary>
internal readonly record struct Ranges(FixedRange A, FixedRange B, FixedRange Exact)
{
    /// <summary>The places that bring the first operand's point to the result's.</summary>
    public int ShiftA => Exact.FractionBits - A.FractionBits;

    public int ShiftB => Exact.FractionBits - B.FractionBits;
}

/// <summary>An exact operation on a block of words. As a struct, it is compiled into the emulator's loop.</summary>
internal interface IWordOperation
{
    Vector<long> Apply(Vector<long> a, Vector<long> b);
}

/// <summary>The emulator's loops over a signal's words.</summary>
internal interface IWordLoop<out T>
{
    T Map<TOperation>(TOperation operation)
        where TOperation : struct, IWordOperation;

    /// <summary>A product, which may be wider than a word: of the operands, or of the first and a constant.</summary>
    T Multiply(long? constant = null);
}

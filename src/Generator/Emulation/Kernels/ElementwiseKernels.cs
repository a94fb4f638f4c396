using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Emulation.Kernels;

internal readonly struct VectorMultiply : IWordOperation
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> Apply(Vector<long> a, Vector<long> b) => a * b;
}

/// <summary>For words that fit 32 bits. AVX2 multiplies those in one step, and whole words in three or more.</summary>
internal readonly struct VectorShortMultiply : IWordOperation
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> Apply(Vector<long> a, Vector<long> b) =>
        Avx2.IsSupported && Vector<long>.Count == Vector256<long>.Count
            ? Avx2.Multiply(a.AsVector256().AsInt32(), b.AsVector256().AsInt32()).AsVector()
            : a * b;
}

internal sealed class MapKernel<T>(T operation, Words a, Words b, Rounder rounder, Words result) : Kernel
    where T : struct, IWordOperation
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run()
    {
        var blocks = result.Blocks;
        for (var k = 0; k < blocks.Length; k++)
            blocks[k] = rounder.Apply(operation.Apply(a.Block(k), b.Block(k)));
    }
}

internal sealed class WideMultiplyKernel(Words a, Words b, Rounder rounder, Words result) : Kernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run()
    {
        var words = result.Span;
        for (var i = 0; i < words.Length; i++)
            words[i] = rounder.Apply(Math.BigMul(a.Element(i), b.Element(i)));
        result.Spread();
    }
}

internal sealed class FunctionKernel(FunctionUnit unit, Words argument, Words result) : Kernel
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run()
    {
        unit.EvaluateAll(argument.Span, result.Span);
        result.Spread();
    }
}

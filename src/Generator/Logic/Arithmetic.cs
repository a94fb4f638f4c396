using Capflow.FixedPoint;

namespace Capflow.Generator.Logic;

/// <summary>Sums and rounding, cut into as many cycles as the clock asks for.</summary>
internal static class Arithmetic
{
    /// <summary>An exact value in a signal's format. The ranges prove that the bits above it carry nothing.</summary>
    public static Expr Round(this Pipeline pipeline, string name, Expr exact, FixedFormat format, Rounding rounding)
    {
        var drop = exact.Format.FractionBits - format.FractionBits;
        if (drop == 0 && exact.Width == format.Width)
            return exact.As(format);

        exact = pipeline.Named($"{name}_exact", exact);
        if (drop <= 0)
            return exact.In(format);

        var (kept, dropped) = (exact.Part(drop, format.Width).As(format), exact.Part(0, drop));
        var up = rounding switch
        {
            Rounding.Down => Expr.False,
            Rounding.Nearest => exact.Part(drop - 1, 1),
            Rounding.AwayFromZero => !exact.Sign & dropped.AnyBit(),
            _ => dropped.AnyBit(),
        };
        return up == Expr.False ? kept : kept + up.Part(0, format.Width);
    }

    /// <summary>The sum of words of one format.</summary>
    public static Expr Sum(this Pipeline pipeline, string name, IEnumerable<Expr> terms) =>
        pipeline.Tree(name, [.. terms], (a, b) => a + b);

    public static Expr Greatest(this Pipeline pipeline, string name, IReadOnlyList<Expr> words) =>
        pipeline.Tree(name, words, (a, b) => a.Is(">", b).Pick(a, b));

    /// <summary>
    /// Adds up a stream. A carry chain that would miss the clock is cut into pieces, each a cycle behind the last.
    /// </summary>
    /// <param name="pipeline">Where the terms are.</param>
    /// <param name="name">Of the register.</param>
    /// <param name="term">With the sum's fraction bits.</param>
    /// <param name="format">Of the sum.</param>
    /// <param name="valid">Marks the terms.</param>
    /// <param name="opens">Marks the first term of each sum, if they follow each other closely.</param>
    /// <param name="clear">Otherwise, empties the sum beforehand.</param>
    /// <param name="bias">What each sum starts from.</param>
    /// <returns>The sum, and the cycle in which it includes a term of cycle 0.</returns>
    public static (Expr Sum, int Cycle) Accumulate(
        this Pipeline pipeline, string name, Expr term, FixedFormat format, Strobe valid, Strobe? opens, Expr? clear,
        long bias = 0)
    {
        var (timing, gate) = (pipeline.Timing, opens is null ? 0 : pipeline.Timing.Lut);
        var longest = Math.Max((int)((timing.Budget - gate - timing.Lut) / timing.Carry), 8);
        var count = (format.Width + longest - 1) / longest;
        term = pipeline.Named($"{name}_term", term);

        List<Expr> pieces = [];
        var (carry, cycle) = ((Expr?)null, 0);
        for (var (k, low) = (0, 0); k < count; k++, cycle++)
        {
            var width = (format.Width - low) / (count - k);
            var piece = count == 1
                ? new Net(name, format)
                : new Net($"{name}{k}", Expr.Bits(width + (k < count - 1 ? 1 : 0)));
            (var addend, cycle) = pipeline.Align(term.Part(low, width), timing.Adder(width), cycle);

            // A sum opens through a gate before its adder; a multiplexer behind it would break an iCE40's chain.
            var held = count == 1 ? piece : piece.Part(0, width);
            Expr Widened(Expr word) => word.Width == piece.Width ? word : word.Part(0, piece.Width);
            var empty = (Int128)bias >> low & (Int128.One << width) - 1;
            var sum = Widened(opens?[cycle].Pick(held.Word(empty), held) ?? held) + Widened(addend);
            pipeline.Section.Register(
                piece, (clear ?? Expr.False, piece.Word(empty)),
                (valid[cycle], carry is null ? sum : sum + Widened(carry)));
            pipeline.Enter(piece, cycle + 1);
            pieces.Insert(0, held);
            (carry, low) = (piece.Part(piece.Width - 1, 1), low + width);
        }

        return (Expr.Join([.. pieces]).As(format), cycle);
    }

    /// <summary>Joins words two at a time, in a balanced tree. The root is left for the caller to name.</summary>
    private static Expr Tree(
        this Pipeline pipeline, string name, IReadOnlyList<Expr> leaves, Func<Expr, Expr, Expr> join)
    {
        var parts = 0;
        while (leaves.Count > 2)
        {
            leaves = [.. leaves.Chunk(2)
                .Select(pair => pair is [var a, var b] ? pipeline.Let($"{name}_part{parts++}", join(a, b)) : pair[0])];
        }

        return leaves is [var left, var right] ? join(left, right) : leaves[0];
    }
}

using Capflow.Generator.Logic;

namespace Capflow.Generator.Cost;

/// <summary>A multiplier and its product's register, as Yosys builds them: from shifted rows, or from DSPs.</summary>
internal static class MultiplierCost
{
    // LUTs for each one-bit product.
    private const double PerPartialProduct = 2.3;

    // A signed row is extended to the top of the product, but copies of one bit share most of their logic.
    private const double ExtensionShare = 0.35;

    public static bool IsOneDsp(Op product, Target target) =>
        target.Dsp is { } dsp && dsp.Holds(product.Operands[0], product.Operands[1]);

    public static Tally Of(Op product, Func<Expr, (int Low, int High)> span, Target target, int keptBits)
    {
        var factors = product.Operands.OrderBy(factor => factor is Constant).ThenByDescending(factor => factor.Width)
            .ToList();
        var (a, b) = (span(factors[0]), span(factors[1]));
        var (across, down, width) = (a.High - a.Low, b.High - b.Low, product.Width - a.Low - b.Low);
        var isSigned = factors[0].Format.Signed && a.High == factors[0].Width;
        if (target.Dsp is not { } dsp || !dsp.Suits(across, down))
        {
            var rows = Enumerable.Range(0, Math.Clamp(down, 0, Math.Max(width, 0)))
                .Where(row => factors[1] is not Constant word || (row > 0 && (word.Value >> (b.Low + row) & 1) == 1));
            var extension = isSigned ? ExtensionShare : 0;
            var bits = rows.Sum(row => Math.Min(width - row, across) + extension * Math.Max(width - row - across, 0));
            return new() { Luts = PerPartialProduct * bits, FlipFlops = keptBits };
        }

        var tally = new Tally { FlipFlops = IsOneDsp(product, target) ? 0 : keptBits };
        for (var i = 0; i < factors[0].Width; i += dsp.Wide)
        {
            for (var j = 0; j < factors[1].Width && i + j < width; j += dsp.Narrow)
            {
                var (m, n) = (Math.Min(factors[0].Width - i, dsp.Wide), Math.Min(factors[1].Width - j, dsp.Narrow));
                tally.Dsps += dsp.Suits(m, n) ? 1 : 0;
                tally.Luts += (dsp.Suits(m, n) ? 0 : m * n) + (i + j > 0 ? Math.Min(m + n, width - i - j) : 0);
            }
        }

        return tally;
    }
}

using Capflow.FixedPoint;

namespace Capflow.Generator.Logic;

/// <summary>
/// Cuts an exact product into tiles. One that fits a DSP and is worth it gets one, with a register of its own behind
/// it; the rest, and constants where that is cheaper, become shifted rows that are added in LUTs.
/// </summary>
/// <param name="Dsp">Null for a part that has none.</param>
/// <param name="DspPrice">The LUTs that a DSP must save.</param>
internal sealed record Tiling(Dsp? Dsp, int DspPrice)
{
    // A gate and a place in an adder.
    private const int LutsPerBit = 2;

    public Expr Multiply(Pipeline pipeline, string name, Expr a, Expr b, FixedFormat format, int cycle)
    {
        var tiles = Cuts(a, b).Concat(Cuts(b, a)).MinBy(cut => cut.Sum(Price))!;
        if (b is Constant constant && (SignedDigits.Of((long)constant.Value).Count - 1) * a.Width <= tiles.Sum(Price))
            return pipeline.Scale(name, a, (long)constant.Value, format);

        List<Term> terms = [];
        foreach (var (k, tile) in tiles.Where(tile => tile.Shift < format.Width).Index())
        {
            var (wide, narrow) = tile.A.Width >= tile.B.Width ? (tile.A, tile.B) : (tile.B, tile.A);
            if (Price(tile) == DspPrice && Dsp?.Holds(wide, narrow) == true)
            {
                var signed = wide.Format.Signed || narrow.Format.Signed;
                var width = Math.Max(wide.Width + narrow.Width, signed ? wide.Width + 2 : 0);
                var product = new Net($"{name}_tile{k}", Expr.Bits(width, signed));
                pipeline.Drive(product, wide.Times(narrow, product.Format), registered: true, cycle);
                terms.Add(new(product, tile.Shift));
                continue;
            }

            // The top bit of a signed factor counts against it.
            terms.AddRange(Enumerable.Range(0, narrow.Width).Select(row => new Term(
                narrow.Part(row, 1).Pick(wide, wide.Word(0)), tile.Shift + row, narrow.Format.Signed
                    && row == narrow.Width - 1)));
        }

        return pipeline.Sum(name, terms, format);
    }

    private int Price(Tile tile) => Math.Min(
        LutsPerBit * tile.A.Width * tile.B.Width, Dsp?.Holds(tile.A, tile.B) == true ? DspPrice : int.MaxValue);

    // A piece that is to meet a signed one has to leave a bit for a sign of its own.
    private IEnumerable<List<Tile>> Cuts(Expr a, Expr b) => Dsp is null
        ? [[new Tile(a, b, 0)]]
        : from across in (int[])[Dsp.Wide, Dsp.Wide - 1]
          from down in (int[])[Dsp.Narrow, Dsp.Narrow - 1]
          select (from x in Pieces(a, across, Dsp.Wide)
                  from y in Pieces(b, down, Dsp.Narrow)
                  select new Tile(x.Word, y.Word, x.Shift + y.Shift)).ToList();

    private static IEnumerable<Term> Pieces(Expr factor, int size, int signedSize)
    {
        var low = 0;
        for (; factor.Width - low > (factor.Format.Signed ? signedSize : size); low += size)
            yield return new(factor.Part(low, size), low);
        yield return new(
            factor.Part(low, factor.Width - low).As(Expr.Bits(factor.Width - low, factor.Format.Signed)), low);
    }

    private sealed record Tile(Expr A, Expr B, int Shift);
}

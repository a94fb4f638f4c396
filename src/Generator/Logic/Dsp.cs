namespace Capflow.Generator.Logic;

/// <summary>A family's hard multiplier.</summary>
/// <param name="Wide">The bits of its wider factor.</param>
/// <param name="Narrow">Those of the other.</param>
/// <param name="TakesUnsigned">Whether two unsigned factors may have that many too, and not one fewer.</param>
/// <param name="Smallest">Synthesis builds a product with fewer bits than this from LUTs.</param>
internal sealed record Dsp(int Wide, int Narrow, bool TakesUnsigned, int Smallest)
{
    public bool Suits(int a, int b) => Math.Min(a, b) >= 2 && a + b >= Smallest;

    public bool Holds(Expr a, Expr b)
    {
        var isUnsigned = TakesUnsigned && !a.Format.Signed && !b.Format.Signed;
        var (x, y) = isUnsigned ? (a.Width, b.Width) : (a.SignedWidth, b.SignedWidth);
        return Suits(a.Width, b.Width) && Math.Max(x, y) <= Wide && Math.Min(x, y) <= Narrow;
    }
}

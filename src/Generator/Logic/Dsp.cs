namespace Capflow.Generator.Logic;

/// <summary>A family's hard multiplier.</summary>
/// <param name="Wide">The bits of its wider factor.</param>
/// <param name="Narrow">Those of the other.</param>
internal sealed record Dsp(int Wide, int Narrow)
{
    /// <summary>Whether Yosys gives a product this size to a DSP at all.</summary>
    public bool Suits(int a, int b) => Math.Min(a, b) >= 2 && a + b >= 11 && Wide > 0;

    public bool Holds(Expr a, Expr b) =>
        Suits(a.Width, b.Width) && Math.Max(a.Width, b.Width) <= Wide && Math.Min(a.Width, b.Width) <= Narrow;
}

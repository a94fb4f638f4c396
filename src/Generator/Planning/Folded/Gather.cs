using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// Packs a stream of vectors into words with an element for each lane, the first at the low end. Each vector starts a
/// new word, and zeros fill the rest of its last.
/// </summary>
internal static class Gather
{
    public static int Cycles(int lanes) => lanes == 1 ? 0 : 1;

    public static (Expr When, Expr Word) Words(
        Section section, string name, (Expr When, Expr Element) stream, int lanes, int length)
    {
        if (lanes == 1)
            return stream;

        var (valid, element) = stream;
        var lane = new Net($"{name}_lane", Expr.Counting(lanes - 1));
        var isRagged = length % lanes != 0;
        var ends = section.Wire($"{name}_word_ends", lane.Is("==", lanes - 1)
            | (isRagged ? section.Counter($"{name}_count", length - 1, valid).Is("==", length - 1) : Expr.False));
        section.Register(lane, (Net.Reset | (valid & ends), lane.Word(0)), (valid, lane + 1));

        var fields = new Expr[lanes];
        for (var k = 0; k < lanes; k++)
        {
            var clears = isRagged && k >= length % lanes ? valid & lane.Is("==", 0) : Expr.False;
            fields[^(k + 1)] = section.Register(
                new Net($"{name}_field{k}", element.Format), (clears, element.Word(0)), (valid & lane.Is("==", k), element));
        }

        return (section.Register(Net.Bit($"{name}_full"), !Net.Reset & valid & ends), Expr.Join(fields));
    }
}

using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// Packs a stream of vectors into words with an element for each lane, the first at the low end. Each vector starts a
/// new word, and zeros fill the rest of its last.
/// </summary>
internal static class Gather
{
    /// <summary>From a word's last element to its write. A full word needs no register for that element.</summary>
    public static int Cycles(int lanes, int length) => length % lanes == 0 ? 0 : 1;

    public static (Expr When, Expr Word) Words(
        Section section, string name, (Expr When, Expr Element) stream, int lanes, int length)
    {
        if (lanes == 1)
            return stream;

        var (valid, element) = stream;
        var lane = new Net($"{name}_lane", Expr.Counting(lanes - 1));
        var isRagged = Cycles(lanes, length) > 0;
        var ends = section.Wire($"{name}_word_ends", valid & (lane.Is("==", lanes - 1)
            | (isRagged ? section.Counter($"{name}_count", length - 1, valid).Is("==", length - 1) : Expr.False)));
        section.Register(lane, (Net.Reset | ends, lane.Word(0)), (valid, lane + 1));

        Expr Field(int k) => k == lanes - 1 && !isRagged ? element : section.Register(
            new Net($"{name}_field{k}", element.Format),
            (isRagged && k >= length % lanes ? valid & lane.Is("==", 0) : Expr.False, element.Word(0)),
            (valid & lane.Is("==", k), element));
        var word = Expr.Join([.. Enumerable.Range(0, lanes).Select(Field).Reverse()]);
        return (isRagged ? section.Register(Net.Bit($"{name}_full"), !Net.Reset & ends) : ends, word);
    }
}

using Capflow.Generator.Logic;
using Capflow.Generator.Planning;

namespace Capflow.Generator.Cost;

/// <summary>Predicts Yosys's counts for a part: a sum over the statements of a plan. See docs/cost-model.md.</summary>
internal static class CostModel
{
    public static Area Estimate(Plan plan, Target target) => Count(plan, target).Area;

    public static Tally Count(Plan plan, Target target)
    {
        var tally = new Tally();
        Add(tally, plan.Top, copies: 1, target);
        return tally;
    }

    private static void Add(Tally total, Module module, int copies, Target target)
    {
        var logic = new LogicCost(module, target);
        foreach (var paragraph in module.Paragraphs)
        {
            var times = copies * (paragraph.Copies is var (first, end) ? end - first : 1);
            foreach (var statement in paragraph.Statements)
            {
                if (statement is Instance instance)
                    Add(total, instance.Module, times, target);
                total.Add(logic.Of(statement), times);
            }
        }
    }
}

/// <summary>A running count, in which a LUT may be shared.</summary>
internal sealed class Tally
{
    public double Luts { get; set; }

    public double FlipFlops { get; set; }

    /// <summary>Those of them that no LUT of their own feeds.</summary>
    public double LoneFlipFlops { get; set; }

    public double Dsps { get; set; }

    public double BlockRams { get; set; }

    public Area Area => new(Whole(Luts), Whole(FlipFlops), Whole(Dsps), Whole(BlockRams));

    public void Add(Tally other, int times) => (Luts, FlipFlops, LoneFlipFlops, Dsps, BlockRams) = (
        Luts + times * other.Luts,
        FlipFlops + times * other.FlipFlops,
        LoneFlipFlops + times * other.LoneFlipFlops,
        Dsps + times * other.Dsps,
        BlockRams + times * other.BlockRams);

    private static int Whole(double count) => (int)Math.Min(Math.Round(count), int.MaxValue);
}

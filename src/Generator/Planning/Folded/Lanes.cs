using Capflow.FixedPoint;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// An engine's arithmetic: a multiplier and an accumulator for each lane, and the way out for their sums.
/// </summary>
internal sealed class Lanes(ModuleDraft module, Fabric fabric, int count, FixedFormat sum, Strobe valid)
{
    /// <summary>The first lane's product, which takes a shared multiplier.</summary>
    public BorrowedMultipliers Borrowed { get; } = new();

    /// <param name="entries">An entry for each lane, from cycle 1, and the format of one.</param>
    /// <param name="factors">What each is multiplied by, likewise.</param>
    /// <param name="opens">Marks the first term of a sum.</param>
    /// <returns>Each lane's sum, and the cycle in which it includes the word of cycle 0.</returns>
    public (Net Sums, int Cycle) Accumulate(
        (Net Net, FixedFormat Format) entries, (Net Net, FixedFormat Format) factors, Strobe opens)
    {
        var products = new Net("product", sum, count);
        (Pipeline, Expr, Expr) Lane(string stem, Section section, Expr lane, IMultipliers multipliers)
        {
            var pipeline =
                new Pipeline(fabric, section) { Multipliers = multipliers, Enable = (cycle, _) => valid[cycle] };
            Net Factor(string name, (Net Net, FixedFormat Format) all) =>
                pipeline.Enter(
                    section.Wire($"{stem}{name}", new Element(all.Net, lane, all.Format)), 1, fabric.Timing.Memory);
            var product = pipeline.Multiply($"{stem}result", Factor("entry", entries), Factor("factor", factors), sum);
            return (pipeline, products[lane], pipeline.Named($"{stem}total", product));
        }

        var first = module.Paragraph("The first lane's multiplier is one that the rest of the core uses too.");
        List<(Pipeline Pipeline, Expr Target, Expr Value)> lanes = [Lane("first_", first, Net.Copy.Word(0), Borrowed)];
        if (count > 1)
        {
            lanes.Add(Lane(
                "", module.Paragraph("The other lanes have their own.", (1, count)), Net.Copy,
                OwnMultipliers.Instance));
        }

        var ready = lanes.Max(lane => lane.Pipeline.CycleWhenRegistered(lane.Value));
        foreach (var (pipeline, target, value) in lanes)
            pipeline.Section.Wire(target, pipeline.Align(value, earliest: ready).Value);

        var adder = new Pipeline(fabric, module.Paragraph($"Cycle {ready}: each lane's sum.", (0, count)));
        var term = adder.Enter(adder.Section.Wire("addend", products[Net.Copy]), ready);
        var (total, done) = adder.Align(adder.Accumulate("acc", term, sum, valid, opens, null).Sum);
        return (adder.Section.Wire(new Net("sum", sum, count)[Net.Copy], total).Of, done);
    }

    /// <summary>Adds up each set of lanes when their sums close, and sends the totals out one a cycle.</summary>
    /// <param name="name">What a total is.</param>
    /// <param name="sets">For each total, the sums that it is made of.</param>
    /// <param name="cycle">In which those are complete.</param>
    /// <param name="closes">Marks their last terms.</param>
    /// <param name="fewer">Marks the last terms of a round that has only some of its totals, and says how many.</param>
    /// <returns>A total, the bit that marks it, and the cycle of a round's first.</returns>
    public (Expr Total, Expr Valid, int Cycle) Deliver(
        string name, List<Expr[]> sets, int cycle, Strobe closes, (Strobe When, int Count)? fewer)
    {
        var pipeline =
            new Pipeline(fabric, module.Paragraph($"A {name} is the sum of its lanes' shares.")) { FirstCycle = cycle };

        // A share without a partner waits for the next level of the tree, so it needs a name to be delayed under.
        Expr Total(Expr[] shares, int k) =>
            pipeline.Named($"{name}{k}", pipeline.Sum($"{name}{k}", shares.Select((share, lane) =>
            lane > 0 && lane == shares.Length / 2 * 2 ? pipeline.Let($"{name}{k}_odd", share) : share)));
        var totals = sets.Select(Total).ToList();
        var spare = totals.Count == 1 ? fabric.Timing.Budget : fabric.Timing.Lut;
        (totals, cycle) = (totals.ConvertAll(total => pipeline.Align(total, spare).Value), pipeline.LastCycle);
        if (totals is [var only])
            return (only, closes[cycle], cycle);

        var section = module.Paragraph(
            $"Finished {name}s queue up, and leave one a cycle while the lanes work on the next.");
        var (queue, left) =
            (new Net($"{name}_queue", sum, totals.Count), new Net($"{name}s_left", Expr.Counting(totals.Count)));
        var round = fewer is var (when, some)
            ? when[cycle].Pick(left.Word(some), left.Word(totals.Count))
            : left.Word(totals.Count);
        section.Register(left, (Net.Reset, left.Word(0)), (closes[cycle], round), (left.AnyBit(), left - left.Word(1)));
        for (var k = 0; k + 1 < totals.Count; k++)
            section.Register(queue[k], closes[cycle].Pick(totals[k], queue[k + 1]));
        section.Register(queue[totals.Count - 1], (closes[cycle], totals[^1]));
        return (queue[0], left.AnyBit(), cycle + 1);
    }
}

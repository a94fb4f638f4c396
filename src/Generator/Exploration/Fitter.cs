using Capflow.Generator.Cost;
using Capflow.Generator.Logic;
using Capflow.Generator.Planning;
using Capflow.Generator.Planning.Folded;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Exploration;

/// <summary>
/// Chooses a core's lanes and tiling: on a target, the quickest plan that the cost model fits into its share.
/// </summary>
internal static class Fitter
{
    // The model may be this far out on LUTs, and a full part cannot be routed.
    private const double Headroom = 1.18;

    // From one at which DSPs take all but slivers of a product, to one at which they take only whole tiles.
    private static readonly int[] DspPrices = [64, 140, 300];

    /// <summary>If nothing fits, the plan that comes nearest.</summary>
    public static Plan Plan(Datapath datapath, CoreOptions options)
    {
        var asked = Layout.For(datapath.Circuit, options);
        if (options.Target is not { } target)
            return Planning.Plan.For(datapath, options, asked);

        List<(Plan Plan, double Load)> tried = [];
        foreach (var lanes in asked.Lanes is null || options.Lanes is not null ? [asked.Lanes] : LaneCounts(datapath))
        {
            var plans = Fabrics(asked.Fabric, target)
                .Select(fabric => Planning.Plan.For(datapath, options, new Layout(lanes, fabric)))
                .Select(plan => (Plan: plan, Load: LoadOf(plan, target)))
                .ToList();
            tried.AddRange(plans);
            if (plans.TrueForAll(plan => plan.Load > 2 * options.Share))
                break;
        }

        return tried.MinBy(plan => (Math.Max(plan.Load, options.Share), plan.Plan.CyclesPerIteration, plan.Load)).Plan;
    }

    /// <summary>The share of the part that a plan is expected to need, of whatever it runs out of first.</summary>
    public static double LoadOf(Plan plan, Target target)
    {
        var (used, capacity) = (CostModel.Count(plan, target), target.Capacity);
        var cells = Math.Max(
            used.Luts + (target.IsIce40 ? used.LoneFlipFlops : 0), used.FlipFlops * capacity.Luts / capacity.FlipFlops);
        var room = capacity.Luts - (plan.Options.Board is null ? 0 : Board.LogicCells);
        var blocks = Math.Max(used.Dsps / Math.Max(capacity.Dsps, 1), used.BlockRams / capacity.BlockRams);
        return Math.Max(Headroom * cells / room, blocks);
    }

    private static IEnumerable<Fabric> Fabrics(Fabric fabric, Target target) =>
        from price in DspPrices.Take(target.Dsp is null ? 1 : DspPrices.Length)
        from borrows in (bool[])[true, false]
        from blocks in target.IsIce40 ? [false, true] : (bool[])[false]
        select fabric with { Tiling = new(target.Dsp, price), UnitsBorrow = borrows, PrefersBlocks = blocks };

    // Only where one more lane makes a row fewer words.
    private static IEnumerable<int?> LaneCounts(Datapath datapath)
    {
        var matrix = datapath.Circuit.Matrices.MaxBy(matrix => matrix.Entries.Length);
        var (rows, columns) = (matrix?.Rows ?? 1, matrix?.Columns ?? 1);
        var most = Math.Min(Math.Min(rows, columns), MatrixWalk.MaxLanes);
        return Enumerable.Range(1, most)
            .Where(lanes => lanes <= 8 || lanes == most || lanes % (1 << (int.Log2(lanes) - 1)) == 0)
            .DistinctBy(lanes => (columns + lanes - 1) / lanes)
            .Cast<int?>();
    }
}

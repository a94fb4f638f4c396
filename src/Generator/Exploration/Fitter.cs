using Capflow.Generator.Cost;
using Capflow.Generator.Emission;
using Capflow.Generator.Planning;
using Capflow.Generator.Planning.Folded;
using Capflow.Generator.Sizing;
using Capflow.Generator.Synthesis;

namespace Capflow.Generator.Exploration;

/// <summary>
/// Trades lanes for time on a given part. The model picks the schedules worth trying, and Yosys decides.
/// </summary>
internal sealed class Fitter(Target target, CoreOptions options, Action<string, double>? onProgress)
{
    private const int MostBuilds = 3;

    // The model may be this far out, so a schedule that it puts just over the part is still tried.
    private const double ModelError = 1.2;

    /// <summary>The quickest layout that should fit, or else the smallest.</summary>
    public CoreOptions LayoutToSearch(Datapath datapath) => Promising(datapath).Last();

    /// <summary>Synthesizes the quickest promising layouts, and recommends the quickest that fits.</summary>
    public async Task<(IReadOnlyList<Build> Builds, Plan Recommended)> BuildAsync(
        Candidate best, Candidate? uniform, CancellationToken cancellation)
    {
        var builds = new List<Build>();
        var (chosen, layout) = ((Build?)null, options);
        foreach (var next in Promising(best.Datapath).Reverse())
        {
            if (chosen is { Result.Fits: true } && builds.Count >= MostBuilds)
                break;

            builds.Insert(0, await BuildAsync(best, next, builds.Count, cancellation));
            if (chosen is not { Result.Fits: true })
                (chosen, layout) = (builds[0], next);
        }

        if (uniform is not null && uniform != best)
            builds.Add(await BuildAsync(uniform, layout, builds.Count, cancellation));
        return (builds, chosen!.Plan);
    }

    /// <summary>From small to quick. There is always one.</summary>
    private IEnumerable<CoreOptions> Promising(Datapath datapath) =>
        Layouts(datapath).Where((layout, k) => k == 0 || MayFit(Estimate(datapath, layout)));

    private IEnumerable<CoreOptions> Layouts(Datapath datapath)
    {
        if (options.Lanes is not null || options.Architecture == Architecture.Parallel)
            return [options];

        var mostLanes = Math.Min(Math.Min(datapath.Circuit.Size.Rows, datapath.Circuit.Size.Columns), MatrixWalk.MaxLanes);
        return Enumerable.Range(0, int.Log2(mostLanes) + 1)
            .Select(power => options with { Architecture = Architecture.Folded, Lanes = 1 << power });
    }

    private Area Estimate(Datapath datapath, CoreOptions layout) => CostModel.Estimate(Plan.For(datapath, layout), target);

    private bool MayFit(Area cost) =>
        cost.Luts <= ModelError * target.Capacity.Luts && cost.Dsps <= ModelError * target.Capacity.Dsps;

    private async Task<Build> BuildAsync(
        Candidate candidate, CoreOptions layout, int done, CancellationToken cancellation)
    {
        var plan = Plan.For(candidate.Datapath, layout);
        onProgress?.Invoke($"synthesizing, {plan.Description}", done / (MostBuilds + 1.0));
        var result = await new Synthesizer(new CoreFiles(plan), target) { AreaOnly = true }.RunAsync(cancellation);
        return new Build(candidate, plan, CostModel.Estimate(plan, target), result);
    }
}

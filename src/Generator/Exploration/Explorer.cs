using Capflow.Generator.Cost;
using Capflow.Generator.Emission;
using Capflow.Generator.Emulation;
using Capflow.Generator.Planning;
using Capflow.Generator.Sizing;
using Capflow.Generator.Synthesis;

namespace Capflow.Generator.Exploration;

/// <summary>
/// Answers "how many bits do I need, and what does each cost?" The same question always gets the same answer.
/// </summary>
internal sealed class Explorer(Workload workload, CoreOptions options)
{
    // Work, in the sense of Workload.Work, that one run of the sweep may cost. It binds from about 64 x 64 up.
    private const long RunBudget = 1L << 28;
    private const int ShortestRun = 4096;

    // Of the tolerances either side, for the Pareto front. Larger channels skip them.
    private const double FrontStep = 8;
    private const long MostWorkForFront = 2048;

    private readonly StopRule _stop = new(
        options.Tolerance, (int)Math.Min(options.MaxIterations, Math.Max(RunBudget / workload.Work, ShortestRun)));

    private Layout _layout = null!;

    /// <summary>Channels on which the result is reported, and which the search never sees.</summary>
    public Workload? HeldOut { get; init; }

    /// <summary>Told what is going on, and the share that is done.</summary>
    public Action<string, double>? OnProgress { get; init; }

    // Without a part, everything is priced in LUTs.
    private Target PricedFor => options.Target ?? Target.Hx8k;

    public async Task<ExplorationResult> RunAsync(CancellationToken cancellation = default)
    {
        _layout = Fitter.Plan(DefaultFormats.For(workload.Circuit, options.Tolerance), options).Layout;

        var sweep = Sweep(cancellation);
        var leastInputBits = workload.LeastInputBits(options.Tolerance).Values.DefaultIfEmpty().Max();
        var uniform = sweep.FirstOrDefault(row => row.Measurement.AllConverged && row.UniformBits >= leastInputBits);
        var searched = Search(options.Tolerance, 0.3, 0.7, cancellation);
        var best = new[] { searched, uniform }.OfType<Candidate>().MinBy(candidate => Price(candidate.Cost))
            ?? sweep.MinBy(row => row.Measurement.BestInterval)!;

        Candidate?[] front = [searched];
        if (searched is not null && workload.Work <= MostWorkForFront)
        {
            var looser = Search(options.Tolerance * FrontStep, 0.7, 0.8, cancellation);
            var tighter = Search(options.Tolerance / FrontStep, 0.8, 1, cancellation);
            front = [looser, searched, tighter];
        }

        var heldOut = HeldOut is null ? null : Measurement.Of(HeldOut, best.Datapath, _stop, cancellation);

        var recommended = Fitter.Plan(best.Datapath, options);
        List<Build> builds = [];
        if (options.Target is { } target && best.Measurement.AllConverged)
        {
            foreach (var candidate in new[] { best, uniform }.OfType<Candidate>().Distinct())
            {
                var plan = candidate == best ? recommended : Fitter.Plan(candidate.Datapath, options);
                OnProgress?.Invoke($"synthesizing, {plan.Description}", builds.Count / 2.0);
                var result = await new Synthesizer(new CoreFiles(plan), target) { AreaOnly = true }.RunAsync(cancellation);
                builds.Add(new Build(candidate, plan, CostModel.Estimate(plan, target), result));
            }
        }

        return new ExplorationResult(
            sweep, uniform, best, [.. front.OfType<Candidate>()], heldOut, builds, recommended)
        {
            PricedFor = PricedFor,
        };
    }

    // In LUTs. A flip-flop mostly shares a LUT's cell, block RAM often lies idle, and DSPs are the first to run out.
    private static double Price(Area cost) =>
        cost.Luts + cost.FlipFlops / 8.0 + cost.Dsps * 600.0 + cost.BlockRams * 32.0;

    private Area CostOf(Datapath datapath) =>
        CostModel.Estimate(Plan.For(datapath, options, _layout), PricedFor);

    private Candidate Measure(int? uniformBits, Formats formats, double tolerance, CancellationToken cancellation)
    {
        var datapath = new Datapath(workload.Circuit, formats);
        var measurement = Measurement.Of(workload, datapath, _stop with { Tolerance = tolerance }, cancellation);
        return new Candidate(uniformBits, tolerance, datapath, measurement, CostOf(datapath));
    }

    private Candidate[] Sweep(CancellationToken cancellation)
    {
        // A layout that cannot be built is refused here, and not from within the parallel loop.
        CostOf(new Datapath(workload.Circuit, Formats.Uniform(workload.Circuit, Formats.MinBits)));

        var (rows, done) = (new Candidate[Formats.MaxBits - Formats.MinBits + 1], 0);
        Parallel.For(0, rows.Length, new ParallelOptions { CancellationToken = cancellation }, k =>
        {
            var bits = Formats.MinBits + k;
            rows[k] = Measure(bits, Formats.Uniform(workload.Circuit, bits), options.Tolerance, cancellation);
            OnProgress?.Invoke("sweeping uniform widths", 0.3 * Interlocked.Increment(ref done) / rows.Length);
        });
        return rows;
    }

    private Candidate? Search(double tolerance, double from, double to, CancellationToken cancellation)
    {
        var search = new WidthSearch(workload, datapath => Price(CostOf(datapath)), cancellation)
        {
            OnProgress = share =>
                OnProgress?.Invoke($"searching per-signal widths for {tolerance:G3}", from + share * (to - from)),
        };
        return search.Run(_stop with { Tolerance = tolerance }) is { } formats
            ? Measure(null, formats, tolerance, cancellation)
            : null;
    }
}

using System.Collections.Immutable;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;
using Capflow.Generator.Planning.Folded;
using Capflow.Generator.Planning.Parallel;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Planning;

/// <summary>
/// A core with every decision made: each of its registers, memories and multipliers, and the cycle in which it works.
/// The Verilog is this printed, and the area is a sum over it.
/// </summary>
/// <param name="Datapath">What it computes.</param>
/// <param name="Options">What was asked for.</param>
/// <param name="Ports">Its ports.</param>
/// <param name="Top">Its hardware.</param>
/// <param name="Lanes">Null for a parallel core.</param>
/// <param name="StartCycles">What a run takes before its first iteration.</param>
/// <param name="CyclesPerIteration">The same for every iteration.</param>
/// <param name="Probes">For each exposed state, where its element <see cref="Net.Copy"/> is held.</param>
internal sealed record Plan(
    Datapath Datapath,
    CoreOptions Options,
    CorePorts Ports,
    Module Top,
    int? Lanes,
    int StartCycles,
    int CyclesPerIteration,
    ImmutableDictionary<Signal, Expr> Probes)
{
    private const int ParallelByDefault = 256;
    private const int MostParallelEntries = 512 * 512;

    // By default a product gets lanes until it takes about this many cycles, or has this many lanes.
    private const int ProductCycles = 1024;
    private const int MostDefaultLanes = 16;

    public string Name => Options.Name;

    public Circuit Circuit => Datapath.Circuit;

    /// <summary>The architecture in a word or two.</summary>
    public string Description => Lanes is null ? "parallel" : Lanes == 1 ? "folded on 1 lane" : $"folded on {Lanes} lanes";

    /// <exception cref="GeneratorException">The options ask for a core that cannot be built.</exception>
    public static Plan For(Datapath datapath, CoreOptions options)
    {
        var entries = datapath.Circuit.Matrices.Sum(matrix => matrix.Entries.Length);
        var suitsParallel = entries <= ParallelByDefault && datapath.Circuit.LoadableMatrix is null && options.Lanes is null;
        if ((options.Architecture ?? (suitsParallel ? Architecture.Parallel : Architecture.Folded)) == Architecture.Folded)
        {
            var enough = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)((entries + ProductCycles - 1) / ProductCycles));
            return new FoldedPlanner(datapath, options, options.Lanes ?? Math.Clamp(enough, 1, MostDefaultLanes)).Plan();
        }

        if (options.Lanes is not null)
            throw new GeneratorException("Only a folded core has lanes; a parallel one has a multiplier for every entry.");
        return entries <= MostParallelEntries
            ? new ParallelPlanner(datapath, options).Plan()
            : throw new GeneratorException(
                $"No part holds a parallel core of {entries} entries; use the folded architecture.");
    }

    /// <summary>From <c>start</c> to <c>done</c>.</summary>
    public long CyclesFor(int iterations) => StartCycles + (long)iterations * CyclesPerIteration;
}

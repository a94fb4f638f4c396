using System.Numerics;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning;

/// <summary>The choices that trade a core's area against its time. None of them changes a bit of a result.</summary>
/// <param name="Lanes">Null for a parallel core.</param>
/// <param name="Fabric">What its logic is planned for.</param>
internal sealed record Layout(int? Lanes, Fabric Fabric)
{
    private const int SmallEntries = 256;
    private const int SmallLanes = 8;
    private const int MostParallelEntries = 512 * 512;

    // Otherwise a product gets lanes until it takes about this many cycles, or has this many lanes.
    private const int ProductCycles = 1024;
    private const int MostDefaultLanes = 16;

    /// <summary>
    /// What the options ask for, and where they are silent, what suits the circuit's size on any part.
    /// </summary>
    /// <exception cref="GeneratorException">The options ask for a core that cannot be built.</exception>
    public static Layout For(Circuit circuit, CoreOptions options)
    {
        var entries = EntriesOf(circuit);
        if (options.Architecture != Architecture.Parallel)
        {
            var enough = (int)BitOperations.RoundUpToPowerOf2((uint)((entries + ProductCycles - 1) / ProductCycles));
            var lanes = IsSmall(circuit) ? SmallLanes : Math.Clamp(enough, 1, MostDefaultLanes);
            return new(options.Lanes ?? lanes, options.Fabric);
        }

        if (options.Lanes is not null)
        {
            throw new GeneratorException(
                "Only a folded core has lanes; a parallel one has a multiplier for every entry.");
        }

        return entries <= MostParallelEntries
            ? new(null, options.Fabric)
            : throw new GeneratorException(
                $"No part holds a parallel core of {entries} entries; use the folded architecture.");
    }

    /// <summary>A small built-in matrix gets a quick core, which is idle as soon as reset ends.</summary>
    public static bool IsSmall(Circuit circuit) => circuit.LoadableMatrix is null && EntriesOf(circuit) <= SmallEntries;

    private static int EntriesOf(Circuit circuit) => circuit.Matrices.Sum(matrix => matrix.Entries.Length);
}

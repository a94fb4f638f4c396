using System.Runtime.InteropServices;
using Capflow.Generator;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;
using Capflow.Reference;

namespace Capflow.Tests.Support;

/// <summary>A circuit with an exposed z and an interval, in the words of a capacity core.</summary>
internal static class CapacityView
{
    extension(Circuit circuit)
    {
        public Signal Z => circuit.VectorPorts[0].Signal;
    }

    extension(Core core)
    {
        public Emulator NewEmulator() => core.Files.NewEmulator();
    }

    extension(Emulator emulator)
    {
        public long Lower => emulator.Read(emulator.Datapath.Readouts[0])[0];

        public long Upper => emulator.Read(emulator.Datapath.Readouts[1])[0];

        /// <summary>The words themselves, which a test may overwrite between runs.</summary>
        public Span<long> Z => MemoryMarshal.CreateSpan(
            ref MemoryMarshal.GetReference(emulator[emulator.Datapath.Circuit.Z]), emulator.Datapath.Circuit.Z.Length);

        public void Load(ReadOnlySpan<long> words) =>
            emulator.Write(emulator.Datapath.Circuit.LoadableMatrix!.Entries, words);
    }

    /// <summary>One of the testbench's made-up channels.</summary>
    public static (long[] Words, Channel Channel) Example(Datapath datapath, int seed)
    {
        var (matrix, words) = (Stimulus.None(datapath) with { Seed = seed + 1 }).Writes.Single();
        return (words, Channel.FromRows([.. words.Select(word => (double)word).Chunk(matrix.Shape.Columns!.Value)]));
    }

    /// <summary>A circuit of this graph that never meets its stop rule.</summary>
    public static Circuit Endless(Signal lower)
    {
        var graph = lower.Graph;
        graph.OutputInterval("capacity", lower, lower + 1.5);
        graph.StopWhen(lower.Abs() + 1);
        return graph.ToCircuit("test", "nothing");
    }

    public static Graph GraphWithZ(int size)
    {
        var graph = new Graph();
        graph.Expose(graph.State("z", size, 1.0 / size, 0, 1));
        return graph;
    }
}

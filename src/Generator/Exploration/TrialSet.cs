using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Exploration;

/// <summary>How one cold run ended.</summary>
internal readonly record struct Trial(bool Converged, int Iterations, double Residual);

/// <summary>Many matrices for a loadable core, each made when it is wanted, so that thousands take no memory.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Matrix">One's entries, row by row. The same index always gives the same matrix.</param>
internal sealed record TrialSet(int Count, Func<int, double[]> Matrix)
{
    /// <summary>A run on each, on all processors. A limit of 0 skips one.</summary>
    public Trial[] Run(Datapath datapath, double tolerance, Func<int, int> limitOf, CancellationToken cancellation)
    {
        var (trials, circuit) = (new Trial[Count], datapath.Circuit);
        Emulator RunOne(int index, ParallelLoopState _, Emulator emulator)
        {
            if (limitOf(index) is not (> 0 and var limit))
                return emulator;

            Signal entries = circuit.LoadableMatrix!.Entries;
            emulator.Reset();
            emulator.Write(entries, Stimulus.WordsFor(datapath[entries], Matrix(index)));
            for (emulator.Start(); !emulator.Done && emulator.Iterations < limit;)
                emulator.Step();
            var residual = datapath[circuit.Residual].Format.ToReal(emulator[circuit.Residual][0]);
            trials[index] = new Trial(emulator.Converged, emulator.Iterations, residual);
            return emulator;
        }

        var options = new ParallelOptions { CancellationToken = cancellation };
        Parallel.For(
            0, Count, options, () => new Emulator(datapath, new StopRule(tolerance, int.MaxValue)), RunOne, _ => { });
        return trials;
    }
}

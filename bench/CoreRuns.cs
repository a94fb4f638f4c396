using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Reference;

namespace Capflow.Bench;

internal static class CoreRuns
{
    /// <summary>Loads a channel and runs. A run that does not converge ends the benchmark.</summary>
    public static int IterationsOn(this EmulatedCore core, Channel channel) =>
        core.Write(CapacityCircuit.MatrixName, CapacityCircuit.RowsOf(channel)).Run() is { Converged: true } run
            ? run.Iterations
            : throw new InvalidOperationException($"No convergence on a {channel.Inputs}×{channel.Outputs} channel.");
}

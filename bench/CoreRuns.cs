using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Reference;

namespace Capflow.Bench;

internal static class CoreRuns
{
    private const int ObservationsInARow = 50_000;

    /// <summary>Loads a channel and runs. A run that does not converge ends the benchmark.</summary>
    public static int IterationsOn(this EmulatedCore core, Channel channel)
    {
        var rows = CapacityCircuit.RowsOf(channel);
        if (core.Emulator.Datapath.Circuit.Counting is not null)
            rows = [.. rows.Select(row => Array.ConvertAll(row, p => Math.Round(p * ObservationsInARow)))];
        return core.Write(CapacityCircuit.MatrixName, rows).Run() is { Converged: true } run
            ? run.Iterations
            : throw new InvalidOperationException($"No convergence on a {channel.Inputs}×{channel.Outputs} channel.");
    }
}

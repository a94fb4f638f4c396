using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Reference;

namespace Capflow.Bench;

/// <summary>Iterations to 1e-4 bit of the emulated circuits, at their default widths.</summary>
internal static class MomentumBenchmark
{
    private const int Slow = 200;

    public static Task RunAsync()
    {
        Markdown.Header("channel", "ba", "flow", "momentum", "ba / momentum", "cycles an iteration, flow and momentum");
        Row("`pam --n 16 --sigma 0.2`", StandardChannels.Pam(16, 16, 0.2));
        Row("`pam --n 64 --sigma 0.1`", StandardChannels.Pam(64, 64, 0.1));
        Row("`poisson`", StandardChannels.Poisson(16, 32, peak: 15, dark: 1));
        Row("`random --n 100`", StandardChannels.Random(100, 100, seed: 1));

        var random = new Random(1);
        var runs = TrialChannels.Family(16, 16, count: 200, random)
            .Select(channel => (
                Plain: Iterations(channel, CircuitMethod.BlahutArimoto),
                Quick: Iterations(channel, CircuitMethod.Momentum)))
            .Where(run => run.Plain >= Slow)
            .ToList();
        var gain = Math.Exp(runs.Average(run => Math.Log((double)run.Plain / run.Quick)));
        Console.WriteLine($"\nOf 200 seeded 16×16 channels, {runs.Count} take ba {Slow} iterations or more. "
            + $"On those momentum takes {gain:0.0} times fewer (geometric mean).");
        return Task.CompletedTask;
    }

    private static void Row(string name, Channel channel)
    {
        int Cycles(CircuitMethod method) => new Core(CapacityCircuit.For(channel, method)).CyclesPerIteration;

        var plain = Iterations(channel, CircuitMethod.BlahutArimoto);
        var quick = Iterations(channel, CircuitMethod.Momentum);
        Markdown.Row(
            name,
            $"{plain}",
            $"{Iterations(channel, CircuitMethod.Flow)}",
            $"{quick}",
            $"{(double)plain / quick:0.0}",
            $"{Cycles(CircuitMethod.Flow)}, {Cycles(CircuitMethod.Momentum)}");
    }

    private static int Iterations(Channel channel, CircuitMethod method) =>
        new Core(CapacityCircuit.For(channel, method)).Emulate() is { Converged: true } run
            ? run.Iterations
            : throw new InvalidOperationException($"{method} did not converge.");
}

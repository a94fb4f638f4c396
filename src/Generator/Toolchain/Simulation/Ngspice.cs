using System.Globalization;
using Capflow.Generator.Spice;
using Capflow.Generator.Tools;

namespace Capflow.Generator.Simulation;

/// <summary>One instant of a transient: the time in time constants, the circuit's result, and z.</summary>
internal sealed record Sample(double Time, double Result, double[] Z);

/// <summary>Runs a netlist's transient.</summary>
internal static class Ngspice
{
    private const string Deck = "circuit.cir";
    private const string Data = "transient.dat";

    /// <summary>The samples, which end early if the circuit runs away or ngspice cannot follow it.</summary>
    /// <exception cref="ToolException">ngspice is missing, timed out or simulated nothing.</exception>
    public static async Task<IReadOnlyList<Sample>> RunAsync(
        Netlist netlist, TimeSpan? timeout = null, CancellationToken cancellation = default)
    {
        using var scratch = new ScratchFolder();
        scratch.Write(Deck, netlist.Render(Data));
        var runner = new ToolRunner(scratch.Path);
        runner = runner with { Timeout = timeout ?? runner.Timeout };

        // -n, because the user's .spiceinit may change the dialect or the format of the data.
        var result = await runner.RunAsync(Tool.Ngspice, ["-b", "-n", Deck], cancellation).ConfigureAwait(false);
        result.EnsureSuccess();

        var path = scratch.PathOf(Data);
        List<Sample> samples = File.Exists(path)
            ? [.. File.ReadLines(path).Select(Numbers)
                .TakeWhile(row => row.Length == 2 + netlist.Start.Count && row.All(double.IsFinite))
                .Select(row => new Sample(row[0] / Netlist.SecondsPerTimeConstant, row[1], row[2..]))]
            : [];
        return samples.Count > 0 ? samples : throw ToolException.NoResult(result);
    }

    private static double[] Numbers(string line) =>
    [
        .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out var value) ? value : double.NaN),
    ];
}

using System.Globalization;
using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emulation;
using Capflow.Generator.Sizing;
using Capflow.Generator.Tools;
using Capflow.Reference;

namespace Capflow.Bench;

/// <summary>Iterations a second of the emulator, beside Verilator on the same core.</summary>
internal static class EmulatorBenchmark
{
    private static readonly string[] VerilatorOptions =
    [
        "--cc", "--exe", "--build", "-j", "0", "--prefix", "Vcore", "-o", "core",
        "-O3", "--x-assign", "fast", "--x-initial", "fast", "--noassert", "-MAKEFLAGS", "OPT_FAST=-O2",
    ];

    public static async Task RunAsync()
    {
        Markdown.Header(
            "channel", "cycles an iteration", "iterations", "emulator", "Verilator", "ratio", "sizing and set-up");
        var rows = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "ch.csv"))
            .Select(line => Array.ConvertAll(line.Split(','), Number));
        await CompareAsync("`ch.csv`, 8×8, folded", Channel.FromRows([.. rows]));
        await CompareAsync("PAM-64, σ = 0.1, 64×64, folded", StandardChannels.Pam(64, 64, sigma: 0.1));
    }

    private static async Task CompareAsync(string name, Channel channel)
    {
        var core = new Core(CapacityCircuit.For(channel));
        var (outcome, theirs) = await RunVerilatorAsync(core);

        // Compiling is left out for the emulator as it is for Verilator.
        var emulator = core.Files.NewEmulator();
        emulator.Fuse();
        var ours = Timing.ProcessorSeconds(() =>
        {
            emulator.Reset();
            emulator.Run();
        });
        var expected = string.Join(
            ' ', core.Datapath.Readouts.Take(2).Select(bound => emulator.Read(bound)[0]).Prepend(emulator.Iterations));
        if (outcome != expected)
            throw new InvalidOperationException($"On {name}, Verilator ends on {outcome}, and not on {expected}.");

        var setUp = Timing.ProcessorSeconds(
            () => _ = new Emulator(new Datapath(core.Datapath.Circuit, core.Datapath.Formats), core.Plan.Options.Stop));
        Markdown.Row(
            name,
            $"{core.CyclesPerIteration}",
            $"{emulator.Iterations}",
            $"{emulator.Iterations / ours:N0}/s",
            $"{emulator.Iterations / theirs:N0}/s",
            $"{theirs / ours:0.0}×",
            $"{1000 * setUp:0.00} ms");
    }

    /// <returns>The iterations and both bounds as the harness prints them, and the time of one run.</returns>
    private static async Task<(string Outcome, double Seconds)> RunVerilatorAsync(Core core)
    {
        using var scratch = new ScratchFolder();
        var runner = new ToolRunner(scratch.Path);
        var harness = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "clock_harness.cpp"));
        string[] files =
        [
            .. core.Files.Sources.Select(file => scratch.Write(file.Name, file.Text)),
            scratch.Write("harness.cpp", harness),
        ];
        var build = await runner.RunAsync(Tool.Verilator, [.. VerilatorOptions, "--top-module", core.Name, .. files]);
        build.EnsureSuccess();

        var run = await runner.RunAsync(Tool.Verilator with { Executable = scratch.PathOf("obj_dir/core") }, []);
        var figures = run.EnsureSuccess().StandardOutput.Split(' ');
        return (string.Join(' ', figures[..^1]), Number(figures[^1]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}

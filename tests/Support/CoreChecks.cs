using Capflow.Generator;
using Capflow.Generator.Simulation;

namespace Capflow.Tests.Support;

/// <summary>What every core must satisfy, whatever its circuit and architecture.</summary>
internal static class CoreChecks
{
    /// <summary>Icarus equals the emulator at every iteration, and takes the cycles that the manifest states.</summary>
    public static async Task<CosimResult> AssertMatchesEmulatorAsync(this Core core)
    {
        var files = core.Files;
        var result = await new Cosimulation(files) { Timeout = TimeSpan.FromMinutes(2) }.RunAsync();

        Assert.True(result.Match, result.FirstDifference);
        Assert.Equal(result.Emulated.Distribution, result.Simulated.Distribution);
        Assert.Equal(result.Emulated, result.Simulated with { Distribution = result.Emulated.Distribution });
        Assert.Equal(
            result.Simulated.Iterations == 0 ? 0 : (int)files.Manifest["start_cycles"]!
                + (long)result.Simulated.Iterations * (int)files.Manifest["cycles_per_iteration"]!,
            result.Cycles);
        return result;
    }

    public static async Task AssertLintCleanAsync(this Core core)
    {
        using var folder = new VerilogFolder(core.Files.Sources);
        await folder.AssertLintCleanAsync(core.Files.Bus?.ModuleName ?? core.Name);
    }

    public static async Task AssertSynthesizableAsync(this Core core)
    {
        using var folder = new VerilogFolder(core.Files.Sources);
        await folder.AssertSynthesizableAsync(core.Name);
    }
}

using System.Globalization;
using Capflow.Generator;

namespace Capflow.Tests.Support;

/// <summary>
/// Runs <c>ports_tb.v</c> on a core, told only what the manifest says, and replays its log in the emulator.
/// </summary>
internal static class PortBench
{
    private const string Testbench = "tests/Generator/Verilog/ports_tb.v";

    public static async Task AssertKeepsPortContractAsync(this Core core)
    {
        var files = core.Files;
        var (manifest, ports) = (files.Manifest, files.Manifest["ports"]!);
        var testbench = File.ReadAllText(Repository.PathOf(Testbench));
        using var folder = new VerilogFolder([new("ports_tb.v", testbench), .. files.Sources]);
        var matrix = core.Datapath.Circuit.LoadableMatrix;
        string[] loading = matrix is null
            ? []
            : [$"-DOUTPUTS={manifest["outputs"]}", $"-DP_BITS={ports["p_data"]!["width"]}"];
        var run = await folder.SimulateAsync(
        [
            .. loading,
            matrix is { Table.Entries: null } ? "-DEMPTY" : "-DFULL",
            $"-DTOP={manifest["top"]}",
            $"-DINPUTS={manifest["inputs"]}",
            $"-DCYCLES={manifest["cycles_per_iteration"]}",
            $"-DMAX_ITERATIONS={manifest["max_iterations"]}",
            $"-DBOUND_BITS={ports["capacity_lower"]!["width"]}",
            $"-DCOUNT_BITS={ports["iterations"]!["width"]}",
            $"-DADDRESS_BITS={ports["z_addr"]!["width"]}",
            $"-DZ_BITS={ports["z_data"]!["width"]}",
        ]);
        var log = run.EnsureSuccess().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("PASS", log[^1]);

        var emulator = core.NewEmulator();
        var boundMask = (1L << core.Plan.Ports["capacity_lower"].Width) - 1;
        foreach (var line in log[..^1])
        {
            switch (line.Split(' '))
            {
                case ["reset"]:
                    emulator.Reset();
                    break;
                case ["write", var address, var word]:
                    emulator.Z[int.Parse(address, CultureInfo.InvariantCulture)] =
                        long.Parse(word, CultureInfo.InvariantCulture);
                    break;
                case ["load", .. var words]:
                    emulator.Load([.. words.Select(word => long.Parse(word, CultureInfo.InvariantCulture))]);
                    break;
                case ["refused", var lower, var upper]:
                    var mostBits = Math.Log2(Math.Min(core.Plan.Circuit.Size.Rows, core.Plan.Circuit.Size.Columns));
                    Assert.Equal("0", lower);
                    var upperWord = long.Parse(upper, CultureInfo.InvariantCulture);
                    Assert.True(core.Datapath.Readouts[1].Format.ToReal(upperWord) >= mostBits);
                    break;
                case ["run", ..]:
                    var converged = emulator.Run().Converged ? 1 : 0;
                    var bounds = $"{emulator.Lower & boundMask} {emulator.Upper & boundMask}";
                    Assert.Equal($"run {emulator.Iterations} {converged} {bounds}", line);
                    break;
                default:
                    Assert.Equal($"z {string.Join(' ', emulator.Z.ToArray())}", line);
                    break;
            }
        }
    }
}

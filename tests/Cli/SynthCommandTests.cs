using System.Text.Json;
using Capflow.Generator.Tools;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed class SynthCommandTests
{
    private static readonly string[] TinyCore = ["synth", "--n", "2", "--bits", "6", "--max-iterations", "5", "--json"];

    [Fact]
    public async Task A_core_is_placed_and_routed_whole_on_the_up5k_and_its_files_are_kept()
    {
        using var scratch = new ScratchFolder();
        var folder = scratch.PathOf("my core; kept");

        var run = await CliRun.Of([.. TinyCore, "--out", folder]);

        var json = run.Json;
        double Number(string name) => json.GetProperty(name).GetDouble();
        Assert.Equal((0, true), (run.ExitCode, json.GetProperty("fits").GetBoolean()));
        Assert.InRange(Number("dsps"), 1, 8);
        Assert.InRange(Number("fmax_mhz"), 10, 200);

        // Fewer cells would mean that the harness let logic be removed.
        Assert.InRange(Number("logic_cells"), Math.Max(Number("luts"), Number("flip_flops")), 5280);
        var cycles = Number("iterations") * Number("cycles_per_iteration");
        Assert.Equal(cycles / Number("fmax_mhz") / 1e6, Number("seconds_to_answer"), 1e-12);
        Assert.Matches(@"^\w", json.GetProperty("critical_path").GetProperty("to").GetString());
        Assert.Contains("SB_MAC16", File.ReadAllText(Path.Combine(folder, "capflow_netlist.v")));
        Assert.Contains("Max frequency", File.ReadAllText(Path.Combine(folder, "capflow_nextpnr.log")));
        Assert.Contains("set-up", File.ReadAllText(Path.Combine(folder, "capflow_timing.txt")));
        Assert.DoesNotContain("_SB_", json.GetProperty("critical_path").GetRawText());
        Assert.Matches("emit .*--target up5k", json.GetProperty("command").GetString());
        Assert.Matches("capflow: synthesizing .*\ncapflow: placing and routing ", run.Error);
    }

    [Fact]
    public async Task A_part_that_is_not_placed_has_an_area_and_no_fmax()
    {
        var run = await CliRun.Of([.. TinyCore, "--target", "ecp5"]);

        Assert.Equal((0, JsonValueKind.Null), (run.ExitCode, run.Json.GetProperty("fmax_mhz").ValueKind));
        Assert.All(["luts", "flip_flops", "dsps"], name => Assert.True(run.Json.GetProperty(name).GetInt32() > 0));
    }

    [Fact]
    public async Task A_core_that_plainly_cannot_fit_is_turned_down_without_the_tools()
    {
        var run = await CliRun.Of("synth", "--n", "8", "--arch", "parallel", "--json");

        Assert.Equal(1, run.ExitCode);
        Assert.True(run.Json.GetProperty("estimated").GetBoolean());
        Assert.DoesNotContain("Yosys", run.Error);
    }

    [Fact]
    public async Task An_unknown_target_is_refused() =>
        (await CliRun.Of([.. TinyCore, "--target", "z80"])).AssertRefused("up5k, hx8k, ecp5, xc7");
}

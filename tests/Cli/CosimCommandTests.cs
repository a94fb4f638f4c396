using Capflow.Generator.Tools;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed class CosimCommandTests
{
    private static readonly SampleChannel Channel = SampleChannel.Named("z-channel");

    [Fact]
    public async Task The_json_reports_a_match_and_the_simulated_cycles()
    {
        var run = await CliRun.Of("cosim", "--matrix", Channel.Path, "--json");

        var json = run.Json;
        Assert.Equal((0, true), (run.ExitCode, json.GetProperty("match").GetBoolean()));
        Channel.AssertCapacityIsWithin(json);
        Assert.Equal(
            json.GetProperty("iterations").GetInt64() * json.GetProperty("cycles_per_iteration").GetInt64(),
            json.GetProperty("cycles").GetInt64());
    }

    [Theory]
    [InlineData("parallel", "z[1]", "log_q[0]", "d[1]", " info ")]
    [InlineData("folded", " log_q ", " d ", " info ")]
    public async Task The_waveform_has_the_graphs_signals(string architecture, params string[] names)
    {
        using var scratch = new ScratchFolder();

        await CliRun.Of(
            "cosim", "--matrix", Channel.Path, "--arch", architecture, "--vcd", scratch.PathOf("my waves.vcd"));

        var vcd = File.ReadAllText(scratch.PathOf("my waves.vcd"));
        Assert.All(names, name => Assert.Contains(name, vcd));
    }

    [Fact]
    public async Task A_waveform_does_not_replace_a_file_of_another_kind()
    {
        using var scratch = new ScratchFolder();
        var matrix = scratch.Write("matrix.csv", "1,0\n0,1\n");

        (await CliRun.Of("cosim", "--matrix", matrix, "--vcd", matrix)).AssertRefused("not a waveform");
    }

    [Fact]
    public async Task A_simulator_that_runs_out_of_time_gives_exit_3()
    {
        var run = await CliRun.Of(
            "cosim", "--matrix", Channel.Path, "--bits", "6", "--max-iterations", "1000000000", "--timeout", "0.5");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("did not finish", run.Error);
    }
}

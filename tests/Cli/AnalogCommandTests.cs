using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Capflow.Generator.Tools;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed class AnalogCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    /// <summary>The smallest channels, and the one that is slowest to settle.</summary>
    public static TheoryData<string> Channels =>
        new(SampleChannel.All.Where(sample => sample.Inputs <= 5).Select(sample => sample.Name).Append("photon-16x32"));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Channels))]
    public async Task Both_circuits_settle_on_the_capacity(string name)
    {
        foreach (var method in new[] { "flow", "ideal" })
        {
            var run = await Analog(name, $"--run --json --method {method}");

            Assert.True(run.ExitCode == 0, run.Error);
            Assert.Equal(SampleChannel.Named(name).CapacityBits, Number(run, "capacity_bits"), 1e-4);
            SampleChannel.Named(name).AssertCapacityIsBetween(Number(run, "lower_bits"), Number(run, "upper_bits"));
        }
    }

    [Fact]
    public async Task The_netlist_runs_by_itself()
    {
        await Analog("z-channel", "--name mine");

        var result = await new ToolRunner(_folder.Path).RunAsync(Tool.Ngspice, ["-b", "mine.cir"]);

        var reading = Regex.Match(result.EnsureSuccess().Output, @"v\(info\)\[last\] = (\S+)").Groups[1].Value;
        Assert.Equal(Math.Log2(1.25), double.Parse(reading, CultureInfo.InvariantCulture), 1e-4);
    }

    [Fact]
    public async Task A_run_that_is_too_short_says_so_and_still_draws_its_transient()
    {
        var run = await Analog("pam-8", "--run --duration 2");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Not settled", run.Error);
        var picture = XDocument.Load(_folder.PathOf("capflow_transient.svg"));
        Assert.Equal("svg", picture.Root!.Name.LocalName);
        Assert.Distinct(picture.Descendants().Attributes("id").Select(id => id.Value));
        Assert.Equal(
            Enumerable.Range(0, 8).Select(input => $"z_{input}"),
            picture.Descendants().Where(element => element is { HasElements: false, Value: ['z', '_', ..] })
                .Select(element => element.Value));
    }

    [Theory]
    [InlineData("--gain-error")]
    [InlineData("--offset")]
    [InlineData("--noise")]
    public async Task Imperfect_parts_move_the_reading_as_the_seed_decides(string option)
    {
        async Task<double> Reading(int seed) => Number(
            await Analog("z-channel", $"--run --json --method ideal {option} 0.003 --seed {seed}"), "capacity_bits");

        var reading = await Reading(5);

        Assert.InRange(Math.Abs(reading - Math.Log2(1.25)), 1e-5, 0.1);
        Assert.Equal(reading, await Reading(5));
        Assert.NotEqual(reading, await Reading(6));
    }

    [Fact]
    public async Task A_leak_drains_the_ideal_circuit_until_the_information_makes_up_for_it()
    {
        var run = await Analog("z-channel", "--run --json --method ideal --leak 0.001 --duration 100");

        // At rest, (1 - S) I = leak S, with I in nats.
        var sum = run.Json.GetProperty("distribution").EnumerateArray().Sum(z => z.GetDouble());
        Assert.Equal(0.001 * sum, (1 - sum) * Number(run, "capacity_bits") * Math.Log(2), 1e-6);
    }

    [Fact]
    public async Task Trials_are_summarized()
    {
        var run = await Analog("z-channel", "--json --trials 3 --gain-error 0.01");

        var summary = run.Json.GetProperty("monte_carlo");
        Assert.Equal((1, 3), (run.ExitCode, summary.GetProperty("trials").GetInt32()));
        var worst = summary.GetProperty("worst_error_bits").GetDouble();
        Assert.InRange(summary.GetProperty("median_error_bits").GetDouble(), 1e-4, Math.BitDecrement(worst));
    }

    [Theory]
    [InlineData("--method ba", "no analog form")]
    [InlineData("--start 0.5", "--start takes 2 numbers")]
    [InlineData("--start 1,0", "above 0")]
    [InlineData("--trials 4", "would be the same")]
    [InlineData("--name a/b", "cannot name")]
    public async Task Bad_options_are_refused(string options, string reason) =>
        (await Analog("z-channel", options)).AssertRefused(reason);

    private static double Number(CliRun run, string name) => run.Json.GetProperty(name).GetDouble();

    private Task<CliRun> Analog(string channel, string options) => CliRun.Of(
        ["analog", "--matrix", SampleChannel.Named(channel).Path, "--out", _folder.Path, .. options.Split(' ')]);
}

using System.Text.Json;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed class SolveSamplingTests
{
    private const string Clear = "90,12\n15,70\n";
    private const string Useless = "11,9\n9,12\n";

    [Fact]
    public async Task Json_holds_the_librarys_interval_and_the_shuffles()
    {
        var run = await Solve(Clear, "--confidence", "0.9", "--shuffles", "19", "--json");

        var channel = Channel.FromCounts([[90, 12], [15, 70]]);
        var (lower, upper) = SamplingError.Interval(channel, 0.9);
        Assert.Equal(
            [
                ("observations", 187), ("confidence", 0.9), ("lower_bits", lower), ("upper_bits", upper),
                ("shuffled_bits", SamplingError.Shuffle(channel, 19).MeanBits), ("p_value", 0.05),
            ],
            run.Json.GetProperty("sampling").EnumerateObject().Select(field => (field.Name, field.Value.GetDouble())));
        Assert.Equal(CapacitySolver.Solve(channel).LowerBits, run.Json.GetProperty("lower_bits").GetDouble());
    }

    [Theory]
    [InlineData("0.9,0.1\n0.2,0.8\n", "auto", JsonValueKind.Null)]
    [InlineData("1,0\n0,1\n", "auto", JsonValueKind.Null)]
    [InlineData("1,0\n0,1\n", "counts", JsonValueKind.Object)]
    [InlineData("90,10\n20,80\n", "auto", JsonValueKind.Object)]
    [InlineData("90,10\n20,80\n", "shares", JsonValueKind.Null)]
    public async Task Only_counts_have_a_sampling_error(string table, string values, JsonValueKind kind) =>
        Assert.Equal(kind, (await Solve(table, "--values", values, "--json")).Json.GetProperty("sampling").ValueKind);

    [Fact]
    public async Task Text_rounds_the_interval_outward()
    {
        var (lower, upper) = SamplingError.Interval(Channel.FromCounts([[90, 12], [15, 70]]));

        var run = await Solve(Clear);

        Assert.Contains(
            $"true channel  {Math.Floor(lower * 1e4) / 1e4:F4} to {Math.Ceiling(upper * 1e4) / 1e4:F4} bits, "
            + "with 95% confidence, from 187 observations",
            run.Output);
        Assert.DoesNotContain("zero", run.Output);
    }

    [Fact]
    public async Task Data_that_may_be_useless_are_called_so()
    {
        Assert.Contains("cannot tell the capacity from zero", (await Solve(Useless)).Output);
        Assert.Contains("cannot tell the capacity from zero", (await Solve(Useless, "--shuffles", "99")).Output);
        Assert.Contains("shuffles show a capacity above", (await Solve("15,5\n5,16\n", "--shuffles", "99")).Output);
    }

    [Fact]
    public async Task An_unobserved_input_keeps_its_label_and_cannot_meet_a_budget()
    {
        const string Table = "sent,x,y,z\nlow,5,1,0\nmid,0,0,0\nhigh,2,7,1\n";
        var costs = Path.GetTempFileName();
        await File.WriteAllTextAsync(costs, "1 0 3");

        var (free, limited) = (await Solve(Table), await Solve(Table, "--cost", costs, "--budget", "0.5"));
        File.Delete(costs);

        Assert.Matches(@"low=0\.\d+ mid=0\.0000 high=0\.\d+", free.Output);
        Assert.Equal(2, limited.ExitCode);
        Assert.Contains("the cheapest observed input costs 1", limited.Error);
    }

    [Fact]
    public async Task Distinct_outputs_get_advice_that_works()
    {
        var log = "key,time,day\n" + string.Concat(Enumerable.Range(0, 200).Select(k => $"{k % 2},{k * 0.37},mon\n"));

        var raw = await CliRun.WithInput(log, "solve", "--samples", "-", "--columns", "key,2");
        var binned = await CliRun.WithInput(log, "solve", "--samples", "-", "--columns", "key,2", "--bins", "10");

        Assert.Contains("--bins 10", raw.Error);
        Assert.Contains("2 inputs, 10 outputs", binned.Output);
        Assert.DoesNotContain("--bins", binned.Error);
    }

    [Theory]
    [InlineData("--shuffles", "5", "--shuffles needs counts or samples")]
    [InlineData("--confidence", "95", "--confidence takes a number from 0.5")]
    [InlineData("--bins", "4", "--bins needs --samples")]
    [InlineData("--columns", "a", "--columns takes two names or numbers")]
    public async Task Options_that_do_not_apply_are_refused(string option, string value, string reason)
    {
        var run = await Solve("0.9,0.1\n0.2,0.8\n", option, value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(reason, run.Error);
    }

    [Theory]
    [InlineData(Clear, "1e-4", true)]
    [InlineData(Clear, "5e-2", false)]
    [InlineData("90000000000,12000000000\n15000000000,70000000000\n", "1e-4", false)]
    [InlineData("0.9,0.1\n0.2,0.8\n", "1e-4", false)]
    public async Task A_circuit_command_notes_a_sampling_error_that_dwarfs_its_tolerance(
        string table, string tolerance, bool isNoted)
    {
        var run = await CliRun.WithInput(table, "emulate", "--matrix", "-", "--tolerance", tolerance);

        Assert.Equal((0, isNoted), (run.ExitCode, run.Error.Contains("sampling error of roughly")));
    }

    private static Task<CliRun> Solve(string table, params string[] options) =>
        CliRun.WithInput(table, ["solve", "--matrix", "-", .. options]);
}

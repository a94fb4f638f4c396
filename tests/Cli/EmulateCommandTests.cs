using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed class EmulateCommandTests
{
    private static readonly SampleChannel Pam8 = SampleChannel.Named("pam-8");

    [Fact]
    public async Task The_json_has_a_true_interval_and_a_report_on_each_signal()
    {
        var run = await CliRun.Of("emulate", "--matrix", Pam8.Path, "--json");

        Assert.Equal(0, run.ExitCode);
        Pam8.AssertCapacityIsWithin(run.Json);
        Assert.Equal(Pam8.CapacityBits, run.Json.GetProperty("reference_bits").GetDouble(), 1e-8);
        var d = run.Json.GetProperty("signals").EnumerateArray()
            .Single(signal => signal.GetProperty("name").GetString() == "d");
        Assert.InRange(d.GetProperty("worst_error").GetDouble(), 1e-9, 1e-4);
    }

    [Fact]
    public async Task Too_few_bits_give_a_wide_true_interval_and_exit_1()
    {
        var run = await CliRun.Of("emulate", "--matrix", Pam8.Path, "--bits", "8", "--max-iterations", "200", "--json");

        Assert.Equal(1, run.ExitCode);
        Assert.False(run.Json.GetProperty("converged").GetBoolean());
        Assert.Equal(200, run.Json.GetProperty("iterations").GetInt32());
        Pam8.AssertCapacityIsWithin(run.Json);
    }

    [Fact]
    public async Task A_step_that_hits_its_limit_is_counted_as_a_saturation()
    {
        var run = await CliRun.Of(
            "emulate", "--matrix", Pam8.Path, "--step", "8", "--max-iterations", "20", "--signals");

        Assert.Matches(@"limited_step +s1\.\d+ +\S+ +[1-9]\d* ", run.Output);
        Assert.Matches(@"\nq +u\d\.\d+ +\S+ +0 ", run.Output);
    }
}

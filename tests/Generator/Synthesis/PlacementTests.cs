using System.Text.Json;
using Capflow.Generator;
using Capflow.Generator.Synthesis;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Synthesis;

public sealed class PlacementTests
{
    [Fact]
    public void The_slowest_path_sets_the_clock_and_is_named_by_its_signals()
    {
        var placement = Product().Place();

        Assert.Equal(1e6 / (1400 + 500 + 9050 + 600 + 900 + 700 + 1200), placement.FmaxMhz, 1e-9);
        Assert.Equal(("x", "sum"), (placement.CriticalFrom, placement.CriticalTo));
    }

    [Fact]
    public void The_clock_is_never_above_that_of_nextpnr() => Assert.Equal(12, Product().Place(nextpnrMhz: 12).FmaxMhz);

    [Fact]
    public void The_report_has_each_step_and_one_line_for_each_signal()
    {
        var report = Product().Place().Report;

        Assert.Matches(@"0.00 +1.40 +1.40 +clock > O +x\n", report);
        Assert.Matches(@"0.50 +9.05 +10.95 +A_0 > O_0 +product\[0\]\n", report);
        Assert.Matches(@"0.60 +0.90 +12.45 +I0 > O +for sum\n", report);
        Assert.Matches(@"0.70 +1.20 +14.35 +I0 set-up +sum\n", report);
        Assert.EndsWith("path\n  14.35   69.7  x to sum\n", report);
    }

    [Fact]
    public void Memories_and_dsps_are_named_as_in_the_verilog()
    {
        var placement = new RoutedSketch().Memory("core.p.mem.0.1_RAM", launch: 1000, setup: 200).Register("y")
            .Dsp("core.q_SB_LUT4_O_SB_MAC16_O_DSP", "BOTOUTPUT_SELECT=11 PIPELINE_16x16_MULT_REG2=1")
            .Wire("core.p.mem.0.1_RAM/RDATA_0", "core.q_SB_LUT4_O_SB_MAC16_O_DSP/A_0")
            .Wire("core.q_SB_LUT4_O_SB_MAC16_O_DSP/O_0", "y/I0").Place();

        Assert.Equal(("p.mem", "product (DSP)"), (placement.CriticalFrom, placement.CriticalTo));
    }

    [Fact]
    public void A_port_has_the_name_that_the_core_gives_it()
    {
        var aliases = NetAliases.Read(JsonElement.Parse("""
            {"modules": {"SB_LUT4": {"attributes": {}}, "harness": {"attributes": {"top": "1"}, "netnames": {
                "driven": {"bits": [5, 6]}, "core.start": {"bits": [6]}}}}}
            """));

        var placement = new RoutedSketch().Register("a", "driven[1]", launch: 1).Register("b", "folded[0]")
            .Wire("a/O", "b/I0").Place(aliases: aliases);

        Assert.Equal(("start", "the harness"), (placement.CriticalFrom, placement.CriticalTo));
    }

    [Fact]
    public void A_register_can_feed_itself()
    {
        var placement = new RoutedSketch().Register("count", launch: 1000, setup: 500)
            .Wire("count/O", "count/I0", 2500).Place();

        Assert.Equal(250, placement.FmaxMhz);
        Assert.Matches(@"2.50 +0.50 +4.00 +I0 set-up +count\n", placement.Report);
    }

    [Fact]
    public void What_cannot_be_timed_gives_no_figure()
    {
        Assert.Contains("loop", Assert.Throws<GeneratorException>(Product().Wire("lut/O", "lut/I1").Paths).Message);
        Assert.Throws<GeneratorException>(() => new RoutedSketch().Register("x").Place());
        Assert.Throws<GeneratorException>(() => new Sdf("(DELAYFILE (TIMESCALE 1ns))"));
    }

    private static RoutedSketch Product() => new RoutedSketch()
        .Register("x[0]$LC", "core.x[0]", launch: 1400).Dsp("dsp", "BOTOUTPUT_SELECT=11")
        .Lut("lut", "core.x_SB_LUT4_I0_O", 900)
        .Register("s0", "core.sum[0]", setup: 1200).Register("s1", "core.sum[1]", setup: 1200)
        .Wire("x[0]$LC/O", "dsp/A_0", 500).Wire("x[0]$LC/O", "lut/I1", 3000).Wire("dsp/O_0", "lut/I0", 600)
        .Wire("lut/O", "s0/I0", 100).Wire("lut/O", "s1/I0", 700).Wire("s0/O", "s1/I1").Wire("s1/O", "s0/I1");
}

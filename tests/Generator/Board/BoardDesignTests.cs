using Capflow.Generator;
using Capflow.Generator.Bus;
using Capflow.Generator.Output;
using Capflow.Generator.Planning;
using Capflow.Generator.Tools;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Boards;

public sealed class BoardDesignTests
{
    [Fact]
    public async Task Another_board_and_another_circuit_give_a_lint_clean_design()
    {
        var board = Board.Icebreaker with { ClockMhz = 48, BusyLed = new("2", IsActiveLow: false) };
        var options = new CoreOptions { Board = board, Bus = BusKind.AxiLite, MaxIterations = 2, Lanes = 1 };
        var files = RandomGraph.WithPorts(3, options).Files;
        using var folder = new VerilogFolder([.. files.Board!.Sources, .. files.Sources]);

        await folder.AssertLintCleanAsync(files.Board.Top);

        Assert.Contains("set_io led_busy 2\n", files.Board.Pins.Text);
    }

    [Fact]
    public async Task Synthesis_leaves_a_bitstream_that_meets_the_clock_and_that_the_makefile_flashes()
    {
        using var scratch = new ScratchFolder();
        var runner = new ToolRunner(scratch.Path);
        var matrix = Repository.PathOf("tests/Data/channels/z-channel.csv");
        string[] core = ["--matrix", matrix, "--bits", "3", "--lanes", "1"];

        var run = await CliRun.Of(
            ["synth", .. core, "--max-iterations", "2", "--board", "icebreaker", "--out", scratch.Path, "--json"]);

        Assert.Equal((0, 12), (run.ExitCode, run.Json.GetProperty("clock_mhz").GetInt32()));
        Assert.InRange(run.Json.GetProperty("fmax_mhz").GetDouble(), 18, 200);
        Assert.True(OutputFolder.IsGenerated(scratch.PathOf("capflow.bin")));

        // Unpacking checks the bitstream's CRC, and it stands in for the programmer.
        var flash = await runner.RunAsync(Tool.Make, ["flash", "PROGRAMMER=icepack -u"]);
        Assert.StartsWith("icepack -u capflow.bin\n.comment\n", flash.EnsureSuccess().Output);
        Assert.Contains("\n.device 5k\n", flash.Output);
    }
}

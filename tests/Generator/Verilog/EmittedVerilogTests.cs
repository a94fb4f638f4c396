using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emission;
using Capflow.Tests.Support;

namespace Capflow.Tests.Generator.Verilog;

public sealed class EmittedVerilogTests
{
    [Theory]
    [InlineData("pam-8", nameof(CircuitMethod.Flow))]
    [InlineData("paper-confusion-3x2", nameof(CircuitMethod.BlahutArimoto))]
    public async Task The_linters_are_silent_and_Yosys_finds_no_latch(string channel, string method)
    {
        var circuit = CapacityCircuit.For(SampleChannel.Named(channel).Load(), Enum.Parse<CircuitMethod>(method));
        var core = new Core(circuit);

        await core.AssertLintCleanAsync();
        await core.AssertSynthesizableAsync();
    }

    [Theory]
    [InlineData("z", null)]
    [InlineData("gap", null)]
    [InlineData("dut", null)]
    [InlineData("stage", null)]
    [InlineData("i", null)]
    [InlineData("x", 1)]
    [InlineData("pass0", 1)]
    [InlineData("control", 1)]
    [InlineData("mem", 2)]
    [InlineData("core", 2)]
    public async Task A_core_may_share_its_name_with_something_inside_it(string name, int? lanes)
    {
        var core = CoreOf("z-channel", new CoreOptions { Name = name, Lanes = lanes, MaxIterations = 2 });

        await core.AssertMatchesEmulatorAsync();
        await core.AssertLintCleanAsync();
    }

    [Fact]
    public void A_core_may_not_be_named_after_one_of_its_ports() => Assert.Contains(
        "'done' cannot name the core",
        Assert.Throws<GeneratorException>(() => CoreOf("z-channel", new CoreOptions { Name = "done" })).Message);

    [Fact]
    public async Task Two_cores_with_different_names_compile_together()
    {
        var left = CoreOf("z-channel", new CoreOptions { Name = "left" }).Files;
        var right = CoreOf(
            "paper-symmetric-3", new CoreOptions { Name = "right", FractionBits = 12, MaxIterations = 5 }).Files;
        Assert.Empty(left.All.Select(file => file.Name).Intersect(right.All.Select(file => file.Name)));
        using var folder = new VerilogFolder([.. left.All, .. right.All]);

        Assert.EndsWith("PASS\n", (await folder.SimulateAsync("-s", "left_tb")).Output);
        Assert.EndsWith("PASS\n", (await folder.SimulateAsync("-s", "right_tb")).Output);
    }

    [Fact]
    public void The_same_channel_gives_the_same_bytes() =>
        Assert.Equal(CoreOf("sparse-8", new()).Files.All, CoreOf("sparse-8", new()).Files.All);

    [Theory]
    [InlineData("emit\nmodule oops;\r`define X\u2028\0")]
    [InlineData("emit */ /* {{ name }} `include \"x\" \\")]
    [InlineData("emit /* verilator lint_off WIDTH */ // synopsys translate_off")]
    public async Task The_command_stays_in_its_comment(string command)
    {
        static string[] Code(CoreFiles files) => [.. files.Sources
            .SelectMany(file => file.Text.ReplaceLineEndings("\n").Split('\n'))
            .Where(line => !line.StartsWith("//", StringComparison.Ordinal))];
        var core = CoreOf("z-channel", new CoreOptions { Command = command, FractionBits = 8, MaxIterations = 2 });
        var plain = CoreOf("z-channel", new CoreOptions { FractionBits = 8, MaxIterations = 2 });
        var files = core.Files;

        Assert.Equal(Code(plain.Files), Code(files));
        Assert.Equal(command, (string?)files.Manifest["command"]);
        await core.AssertLintCleanAsync();
        await core.AssertSynthesizableAsync();
    }

    private static Core CoreOf(string channel, CoreOptions options) =>
        new(CapacityCircuit.For(SampleChannel.Named(channel).Load()), options);
}

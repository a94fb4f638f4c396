using System.Text.Json;
using System.Text.RegularExpressions;
using Capflow.Generator.Tools;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed class EmitCommandTests : IDisposable
{
    private static readonly string Pam8 = Repository.PathOf("ch.csv");

    private readonly ScratchFolder _scratch = new();

    private string Out => _scratch.PathOf("out");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_committed_core_is_what_the_main_command_writes()
    {
        await Emit("--n", "8", "--matrix", Pam8);

        var written = Snapshot(Out).ToDictionary(file => file.Key, file => file.Value.Replace(
            Capflow.Cli.Options.CommandText.Quote(Pam8), "ch.csv", StringComparison.Ordinal));
        var committed = Snapshot(Repository.PathOf("hdl-out")).Where(file => file.Key != "a.out").ToDictionary();
        Assert.Equal(written.Keys.Order(), committed.Keys.Order());
        Assert.All(written, file => Assert.True(
            file.Value == committed[file.Key],
            $"hdl-out/{file.Key} is stale: dotnet run -- emit --n 8 --matrix ch.csv"));
    }

    [Fact]
    public async Task The_json_is_the_manifest_and_names_files_that_exist()
    {
        var run = await Emit("--matrix", Pam8, "--name", "pam", "--tolerance", "0.01", "--json");

        var manifest = JsonElement.Parse(File.ReadAllText(Path.Combine(Out, "pam.json")));
        Assert.True(JsonElement.DeepEquals(manifest, run.Json));
        Assert.Equal(("pam", 8, 8, 0.01), (
            manifest.GetProperty("top").GetString(),
            manifest.GetProperty("inputs").GetInt32(),
            manifest.GetProperty("outputs").GetInt32(),
            manifest.GetProperty("tolerance_bits").GetDouble()));
        Assert.All(
            manifest.GetProperty("files").EnumerateArray().Append(manifest.GetProperty("testbench")),
            name => Assert.True(File.Exists(Path.Combine(Out, name.GetString()!))));
        Assert.All(Snapshot(Out).Keys, name => Assert.StartsWith("pam", name));
    }

    [Theory]
    [InlineData("--n is 7", "--n", "7")]
    [InlineData("keyword", "--name", "module")]
    [InlineData("keyword", "--name", "logic")]
    [InlineData("one of its ports", "--name", "clk")]
    [InlineData("cannot name a module", "--name", "../up")]
    [InlineData("cannot name a module", "--name", "two\nlines")]
    [InlineData("--bits takes", "--bits", "99")]
    [InlineData("--tolerance takes", "--tolerance", "-1")]
    [InlineData("--max-iterations takes", "--max-iterations", "0")]
    [InlineData("step must be between", "--step", "1e9")]
    [InlineData("--method takes one of", "--method", "magic")]
    public async Task A_bad_option_is_refused_and_the_old_output_stays(string reason, string option, string value)
    {
        await Emit("--matrix", Pam8, "--bits", "12");
        var before = Snapshot(Out);

        (await Emit("--matrix", Pam8, option, value)).AssertRefused(reason);

        Assert.Equal(before, Snapshot(Out));
    }

    [Fact]
    public async Task A_missing_or_bad_matrix_is_refused_before_anything_is_written()
    {
        (await Emit("--matrix", _scratch.PathOf("absent.csv"))).AssertRefused("no such file");
        (await Emit("--matrix", _scratch.Write("bad.csv", "0.7,0.3\n0.4,0.5\n0.2,0.8\n"))).AssertRefused("ine 2");

        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public async Task Emitting_again_removes_its_own_stale_files_and_no_others()
    {
        await Emit("--matrix", Pam8, "--method", "ba");
        Assert.Contains("capflow_exp2.v", Snapshot(Out).Keys);
        _scratch.Write("out/capflow_notes.v", "// mine");

        await Emit("--matrix", Pam8);

        Assert.DoesNotContain("capflow_exp2.v", Snapshot(Out).Keys);
        Assert.Equal("// mine", Snapshot(Out)["capflow_notes.v"]);
    }

    [Fact]
    public async Task A_users_file_under_one_of_the_names_is_not_replaced()
    {
        _scratch.Write("out/capflow.v", "// mine");

        (await Emit("--matrix", Pam8)).AssertRefused("not written by Capflow");

        Assert.Equal("// mine", Assert.Single(Snapshot(Out)).Value);
    }

    [Theory]
    [InlineData("a", "a_matrix")]
    [InlineData("a_matrix", "a")]
    [InlineData("a", "a_tb")]
    [InlineData("a", "A")]
    public async Task A_core_never_replaces_a_file_of_another(string first, string second)
    {
        await Emit("--n", "2", "--bits", "8", "--max-iterations", "2", "--name", first);
        var before = Snapshot(Out);

        var run = await Emit("--matrix", Pam8, "--bits", "8", "--max-iterations", "2", "--name", second);

        run.AssertRefused($"belongs to the core '{first}'");
        Assert.Equal(before, Snapshot(Out));
    }

    [Fact]
    public async Task A_core_never_deletes_a_file_of_another_nor_takes_the_name_of_its_netlist()
    {
        string[] small = ["--matrix", Pam8, "--bits", "8", "--max-iterations", "2"];
        await Emit([.. small, "--name", "a"]);
        await Emit([.. small, "--name", "b"]);
        _scratch.Write("out/a.json", Snapshot(Out)["a.json"].Replace("\"a.dot\"", "\"b.v\"", StringComparison.Ordinal));
        _scratch.Write("out/a_netlist.v", "// Generated by Capflow");

        Assert.Equal(0, (await Emit([.. small, "--name", "a"])).ExitCode);

        Assert.Contains("module b ", Snapshot(Out)["b.v"]);
        (await Emit([.. small, "--name", "a_netlist"])).AssertRefused("belongs to the core 'a'");
    }

    [Fact]
    public async Task With_a_reset_that_clears_the_matrix_no_flag_needs_an_initial_value()
    {
        string[] small = ["--n", "2", "--bits", "8", "--max-iterations", "2"];
        await Emit(small);
        Assert.Contains("initial usable", Snapshot(Out)["capflow.v"]);

        await Emit([.. small, "--reset-clears-matrix"]);

        var top = Snapshot(Out)["capflow.v"];
        Assert.DoesNotMatch(@"initial \w+ =", top);
        Assert.All(["usable", "p_error"], flag => Assert.Contains($"if (rst) {flag} <= 1'b0;", top));
        Assert.Equal(0, (await CliRun.Of("cosim", "--n", "2", "--tolerance", ".1", "--reset-clears-matrix")).ExitCode);
        (await Emit("--matrix", Pam8, "--reset-clears-matrix")).AssertRefused("holds no matrix at power-up");
    }

    [Fact]
    public async Task The_constraint_is_the_clock_that_was_asked_for_and_the_datasheet_has_the_area()
    {
        var run = await Emit(
            "--n", "2", "--tolerance", "0.1", "--target", "up5k", "--clock", "20", "--bus", "axi-lite");

        var files = Snapshot(Out);
        Assert.Contains("\ncreate_clock -name aclk -period 50.000 [get_ports aclk]\n", files["capflow.sdc"]);
        Assert.Contains(Assert.Single(Regex.Matches(run.Output, "about .* UP5K")).Value, files["capflow.md"]);
        Assert.All(
            files.Where(file => file.Key.EndsWith('v')),
            file => Assert.Contains("\n`timescale 1ns / 1ps\n", file.Value));
    }

    [Fact]
    public async Task A_core_too_narrow_to_converge_is_written_with_a_warning()
    {
        var run = await Emit("--matrix", Pam8, "--bits", "8", "--max-iterations", "50");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("Not converged", run.Error);
    }

    [Fact]
    public async Task The_makefile_simulates_the_committed_core()
    {
        var make = await new ToolRunner(Repository.PathOf("sim"))
            .RunAsync(new Tool("make", "make"), ["test", "lint", $"WORK={_scratch.Path}"]);

        Assert.Contains("\nPASS\n", make.EnsureSuccess().Output);
    }

    private static Dictionary<string, string> Snapshot(string folder) =>
        Directory.EnumerateFiles(folder).ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    private Task<CliRun> Emit(params string[] args) => CliRun.Of(["emit", .. args, "--out", Out]);
}

using System.Globalization;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public class MatrixInputTests
{
    private const string Folder = "tests/Data/messy";

    public static TheoryData<string, double> ReadableFiles()
    {
        var files = new TheoryData<string, double>();
        foreach (var line in File.ReadLines(Repository.PathOf($"{Folder}/expected.tsv")).Skip(1))
        {
            if (line.Split('\t') is [var file, not "" and var capacity, ..])
                files.Add(file, double.Parse(capacity, CultureInfo.InvariantCulture));
        }

        return files;
    }

    [Theory]
    [MemberData(nameof(ReadableFiles))]
    public async Task A_file_as_people_save_it_gives_its_capacity_through_a_pipe(string file, double capacity)
    {
        var bytes = await File.ReadAllBytesAsync(Repository.PathOf($"{Folder}/{file}"));

        var run = await CliRun.WithInput(bytes, "solve", "--matrix", "-", "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(capacity, run.Json.GetProperty("lower_bits").GetDouble(), 2e-9);
    }

    [Theory]
    [InlineData("bad-sum.csv", "line 2: the row sums to 0.9, not 1")]
    [InlineData("joint.csv", "the whole table sums to 1, as a joint distribution does; --normalize")]
    [InlineData("negative.csv", "line 2, column 2: '-0.1' is negative")]
    [InlineData("nan.csv", "line 2, column 1: 'NaN' is not a number")]
    [InlineData("typo.csv", "line 2, column 2: 'O.9' is not a number")]
    [InlineData("ragged.csv", "line 2: the row has 2 values, not 3")]
    [InlineData("empty.csv", "the file holds no numbers")]
    public async Task A_faulty_file_is_refused_with_the_cause_and_the_place(string file, string reason) =>
        (await CliRun.Of("solve", "--matrix", Repository.PathOf($"{Folder}/{file}"))).AssertRefused(reason);

    [Theory]
    [InlineData("0,1,2\n7,2,1\n3,3,9", "--header yes", 2, 3)]
    [InlineData("0,1,2\n7,2,1\n3,3,9", "--header no", 3, 3)]
    [InlineData("1,7,2\n2,5,5\n3,1,9", "--labels yes", 3, 2)]
    [InlineData("1,7,2\n2,5,5\n3,1,9", "--labels no", 3, 3)]
    [InlineData("5,0,5\n0,6,6", "--totals yes", 2, 2)]
    [InlineData("5,0,5\n0,6,6", "--totals no", 2, 3)]
    [InlineData("60,9,30\n4,55,34", "--inputs-in rows", 2, 3)]
    [InlineData("60,9,30\n4,55,34", "--inputs-in columns", 3, 2)]
    [InlineData("1.234;17\n5;60", "--decimal comma", 2, 2)]
    [InlineData("0.1,0.2\n0.3,0.4", "--normalize", 2, 2)]
    public async Task A_doubt_is_refused_with_the_option_that_settles_it(string text, string option, int n, int m)
    {
        (await CliRun.WithInput(text, "solve", "--matrix", "-")).AssertRefused(option);

        var run = await CliRun.WithInput(text, ["solve", "--matrix", "-", "--json", .. option.Split(' ')]);

        Assert.Equal((n, m), (run.Json.GetProperty("inputs").GetInt32(), run.Json.GetProperty("outputs").GetInt32()));
    }

    [Fact]
    public async Task Decisions_go_to_standard_error()
    {
        var run = await CliRun.WithInput("a,b\n1,0\n0,1", "solve", "--matrix", "-", "--json");

        Assert.Equal((0, "capflow: Took line 1 for a header."), (run.ExitCode, run.Error.Split('\n')[0].TrimEnd()));
    }
}

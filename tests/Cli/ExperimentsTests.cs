using System.Text.RegularExpressions;
using Capflow.Experiments;
using Capflow.Generator.Tools;
using Capflow.Reference;
using Capflow.Tests.Support;

namespace Capflow.Tests.Cli;

public sealed partial class ExperimentsTests
{
    [Fact]
    public async Task The_quick_grid_writes_its_tables_and_a_page_whose_charts_share_no_id()
    {
        using var folder = new ScratchFolder();

        var run = await CliRun.Of("experiments", "--quick", "--out", folder.Path, "--json");

        var channels = run.Json.GetProperty("channels").GetInt32();
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(channels, run.Json.GetProperty("circuit").GetProperty("holds_capacity").GetInt32());
        Assert.Equal(channels, run.Json.GetProperty("mended_flow").GetProperty("certified").GetInt32());
        Assert.Equal(1 + channels * Grid.Quick.Steps.Count, File.ReadAllLines(folder.PathOf("steps.csv")).Length);
        Assert.All(Directory.GetFiles(folder.Path, "*.csv"), table =>
            Assert.Single(File.ReadLines(table).Select(line => line.Count(',')).Distinct()));

        var ids = Id().Matches(File.ReadAllText(folder.PathOf("report.html"))).Select(id => id.Value).ToList();
        Assert.NotEmpty(ids);
        Assert.Distinct(ids);
        var page = Regex.Replace(File.ReadAllText(folder.PathOf("report.html")), @"(<[^>]*>|\s)+", " ");
        Assert.Matches(@"I never falls along a path 0 yes", page);
        Assert.Matches(@"fewer than its steps \S+ no", page);
    }

    [Fact]
    public async Task A_file_in_place_of_the_folder_is_refused_before_the_work()
    {
        using var folder = new ScratchFolder();

        (await CliRun.Of("experiments", "--out", folder.Write("taken", ""))).AssertRefused("is a file");
    }

    [Fact]
    public void The_full_grid_is_the_papers()
    {
        Assert.Equal(Enumerable.Range(0, 15).Select(k => 2 + 7 * k), Grid.Full.Sizes);
        Assert.Equal(15 * 5 * 15, Grid.Full.Draw(new Random(1)).Count);
        Assert.Equal((25, 0.01, 30), (Grid.Full.Steps.Count, Grid.Full.Steps[0], Math.Round(Grid.Full.Steps[^1], 9)));
    }

    [Fact]
    public void A_study_depends_on_its_seed_alone()
    {
        Assert.Equal(Tables(seed: 3), Tables(seed: 3));
        Assert.NotEqual(Tables(seed: 3), Tables(seed: 4));

        static object[] Tables(int seed) =>
            [.. StudyTables.Of(Study.Run(new([2, 9], 2, [1, 5]), seed, (_, _) => { }, CancellationToken.None))];
    }

    [Fact]
    public void The_sweeps_shortcuts_end_where_the_solver_does()
    {
        List<SweepRun> runs = [];
        foreach (var trial in new Grid([2, 3], 3, []).Draw(new Random(1)))
        {
            foreach (var step in new[] { 1, 2.2, 4, 30 })
            {
                var channel = trial.NewChannel();
                var run = SweepRun.Of(trial, new Divergences(channel), step);
                var options = PaperRules.Flow with { Step = step, StartSeed = trial.StartSeed };
                var plain = CapacitySolver.Solve(channel, options);

                Assert.Equal(plain.Iterations - 1, run.Steps);
                Assert.Equal(plain.Distribution.Count(z => z == 0), run.LostInputs);
                Assert.Equal(plain.LowerBits, run.EstimateBits, 1e-10);
                runs.Add(run);
            }
        }

        Assert.Contains(runs, run => run.Steps == PaperRules.MostSteps);
        Assert.Contains(runs, run => run.LostInputs > 0);
    }

    [Fact]
    public void Plain_euler_leaves_the_simplex_at_the_rate_of_the_instability_and_the_others_stay()
    {
        var drifts = Drift.All(Portrait.Symmetric, Simplex.Draw(3, seed: 1));

        Assert.Equal(2 - CapacitySolver.Solve(Portrait.Symmetric).LowerBits * Math.Log(2), drifts[0].Growth, 0.01);
        Assert.All(drifts[1..], drift => Assert.InRange(drift.Largest, 0, 1e-14));
    }

    [Fact]
    public void A_path_climbs_to_the_optimum_and_a_level_curve_keeps_its_level()
    {
        var portrait = new Portrait("confusion", Portrait.Confusion, [[0.1, 0.2, 0.7]]);
        var curve = SimplexChart.LevelCurve(portrait, 0.6).OfType<double[]>().ToList();

        Assert.Equal(portrait.Paths[0].Select(at => at.Bits).Order(), portrait.Paths[0].Select(at => at.Bits));
        Assert.InRange(Simplex.Distance(portrait.Paths[0][^1].Z, [0.5, 0.5, 0]), 0, 1e-3);
        Assert.NotEmpty(curve);
        Assert.All(curve, z => Assert.Equal(0.6, Information.MutualBits(Portrait.Confusion, z), 1e-5));
    }

    [GeneratedRegex(" id=\"[^\"]*\"")]
    private static partial Regex Id();
}

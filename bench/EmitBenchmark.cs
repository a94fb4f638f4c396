using System.Globalization;
using Capflow.Generator.Tools;
using Capflow.Reference;
using CliWrap;
using CliWrap.Buffered;

namespace Capflow.Bench;

/// <summary><c>capflow emit</c> as a whole process, from start to exit, measured by GNU time.</summary>
internal static class EmitBenchmark
{
    private const int Runs = 3;

    private static readonly int[] FoldedSizes = [64, 256, 512, 1024];

    public static async Task RunAsync()
    {
        using var scratch = new ScratchFolder();
        Markdown.Header("core", "processor time", "elapsed", "peak memory", "written");
        await MeasureAsync("8×8, folded", scratch.Path, ["--n", "8", "--matrix", Beside("ch.csv")]);
        foreach (var size in FoldedSizes)
        {
            var (channel, matrix) = (StandardChannels.Random(size, size, seed: 1), Path.Combine(scratch.Path, "p.csv"));
            var rows = Enumerable.Range(0, size).Select(input => string.Join(',', channel.Row(input).ToArray()));
            await File.WriteAllLinesAsync(matrix, rows);
            await MeasureAsync($"{size}×{size}, folded", scratch.Path, ["--arch", "folded", "--matrix", matrix]);
        }
    }

    private static async Task MeasureAsync(string title, string scratch, string[] options)
    {
        var (report, folder) = (Path.Combine(scratch, "time.txt"), Path.Combine(scratch, "core"));
        string[] emit = ["dotnet", Beside("capflow.dll"), "emit", .. options, "--out", folder];
        var runs = new List<Usage>();
        while (runs.Count < Runs)
        {
            await Cli.Wrap("time").WithArguments(["-o", report, "-f", Usage.Format, .. emit]).ExecuteBufferedAsync();
            runs.Add(Usage.Parse(await File.ReadAllTextAsync(report)));
        }

        Markdown.Row(
            title,
            $"{runs.Min(run => run.ProcessorSeconds):0.00} s",
            $"{runs.Min(run => run.ElapsedSeconds):0.00} s",
            $"{runs.Max(run => run.PeakBytes) / 1e6:0} MB",
            $"{new DirectoryInfo(folder).EnumerateFiles().Sum(file => file.Length) / 1e6:0.00} MB");
    }

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private sealed record Usage(double ProcessorSeconds, double ElapsedSeconds, double PeakBytes)
    {
        public const string Format = "%U %S %e %M";

        public static Usage Parse(string report)
        {
            var fields = report.Split(' ').Select(field => double.Parse(field, CultureInfo.InvariantCulture)).ToList();
            return new Usage(fields[0] + fields[1], fields[2], 1024 * fields[3]);
        }
    }
}

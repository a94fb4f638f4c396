using Capflow.Experiments;
using Capflow.Generator.Output;
using Capflow.Reports;

namespace Capflow.Cli.Reports;

/// <summary>An analog run against time, as one SVG file: z above, and the circuit's reading below.</summary>
internal static class TransientPicture
{
    private const int Width = 760;
    private const int PanelHeight = 320;
    private const int Colors = 6;

    public static string Of(AnalogRun run, double referenceBits)
    {
        // Logarithmic, because most of the motion is early and most of the run is the slow tail.
        var earliest = Math.Min(0.05, run.Last.Time / 100);
        var time = new ChartAxis("time (ms)", IsLogarithmic: true);
        var samples = run.Samples.Where(sample => sample.Time >= earliest).ToList();

        // The palette is used twice, the second time dashed. Beyond that the legend names the inputs that end largest.
        var z = new Chart("The input distribution", time, new ChartAxis("z (V)"));
        var inputs = Enumerable.Range(0, run.Last.Z.Length);
        List<int> named = [.. inputs.OrderByDescending(i => run.Last.Z[i]).Take(2 * Colors).Order()];
        foreach (var (place, i) in named.Concat(inputs.Except(named)).Index())
        {
            var name = place < named.Count ? $"z_{i}" : place == named.Count ? "the others" : null;
            var points = samples.Select(sample => (sample.Time, sample.Z[i]));
            z.Line(name, points, place < named.Count ? place % Colors : Colors, dashed: place >= Colors);
        }

        var reading = new Chart("The mutual information", time, new ChartAxis("bits"))
            .Line("circuit", samples.Select(sample => (sample.Time, sample.Result)))
            .Line("capacity", [(earliest, referenceBits), (run.Last.Time, referenceBits)], dashed: true);

        // Every chart numbers its clipping paths from 1, and one document cannot hold an id twice.
        var lower = reading.ToSvg(Width, PanelHeight)
            .Replace("id=\"", "id=\"lower-", StringComparison.Ordinal)
            .Replace("url(#", "url(#lower-", StringComparison.Ordinal);
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{2 * PanelHeight}">
            <!-- {Provenance.Notice} -->
            {z.ToSvg(Width, PanelHeight)}
            <g transform="translate(0 {PanelHeight})">{lower}</g>
            </svg>

            """;
    }
}

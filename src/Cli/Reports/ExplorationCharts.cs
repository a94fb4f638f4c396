using Capflow.Generator.Exploration;
using Capflow.Reports;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Capflow.Cli.Reports;

/// <summary>The figures of an exploration.</summary>
internal sealed class ExplorationCharts(ExplorationResult result, double tolerance)
{
    private static readonly ChartAxis Interval = new("bits of capacity", IsLogarithmic: true);

    // From where the interval says anything to a little past where it meets the tolerance.
    private readonly List<Candidate> _rows =
    [
        .. result.Sweep
            .Where(row => row.UniformBits >= 4 && row.UniformBits <= (result.Uniform?.UniformBits ?? 40) + 8),
    ];

    public Chart AgainstWidth() =>
        new Chart("Error and interval against width", new("fraction bits of every signal"), Interval)
            .Line("certified interval", _rows.Select(row => (Bits(row), row.Measurement.Interval)), marked: true)
            .Line("true error", _rows.Select(row => (Bits(row), row.Measurement.Error)), marked: true)
            .Line("best interval", _rows.Select(row => (Bits(row), row.Measurement.BestInterval)))
            .Line("tolerance", _rows.Select(row => (Bits(row), tolerance)), color: 6, dashed: true);

    public Chart ParetoFront()
    {
        var interval = new ChartAxis("certified interval (bits)", IsLogarithmic: true);
        var oneWidth = Front(_rows.Select(row => (row.Measurement.BestInterval, (double)row.Cost.Luts)));
        var perSignal = result.Front.Select(candidate => (candidate.Tolerance, (double)candidate.Cost.Luts));
        return new Chart("Cost against accuracy", interval, new("LUTs (estimated)", Min: 0))
            .Line("one width", oneWidth, marked: true)
            .Line("per signal", perSignal, marked: true)
            .Line("tolerance", [(tolerance, 0), (tolerance, _rows.Max(row => row.Cost.Luts))], color: 6, dashed: true);
    }

    public Chart Convergence()
    {
        var narrowest = Interval with { Title = "narrowest interval so far (bits)" };
        var chart = new Chart("Convergence", new("iteration", IsLogarithmic: true), narrowest);
        var middle = (result.Uniform ?? result.Best).UniformBits ?? 20;
        var shown = _rows
            .Where(row => Math.Abs(Bits(row) - middle) <= 8 && (middle - row.UniformBits) % 4 == 0)
            .Append(result.Best)
            .Distinct()
            .ToList();
        var longest = shown
            .Where(row => row.Measurement.AllConverged)
            .Select(row => row.Measurement.Trace[^1].Iteration)
            .DefaultIfEmpty(int.MaxValue)
            .Max();
        foreach (var candidate in shown)
        {
            var trace = candidate.Measurement.Trace.Where(point => point.Iteration <= longest);
            var name = candidate.UniformBits is { } bits ? $"{bits} bits" : "per signal";
            chart.Line(name, trace.Select(point => ((double)point.Iteration, point.Interval)));
        }

        return chart;
    }

    public Chart BitsPerSignal()
    {
        var datapath = result.Best.Datapath;
        var signals = datapath.Circuit.Signals.Where(signal => signal.HasChosenWidth).ToList();
        var chart = new Chart("Fraction bits of each signal", new("fraction bits", Min: 0), new(""));
        chart.Model.Axes[1] = new CategoryAxis
        {
            Position = AxisPosition.Left,
            StartPosition = 1,
            EndPosition = 0,
            ItemsSource = signals.ConvertAll(signal => signal.Name),
        };
        chart.Model.Series.Add(new BarSeries
        {
            Title = "recommended",
            FillColor = Chart.Color(0),
            LabelFormatString = "{0}",
            LabelPlacement = LabelPlacement.Inside,
            LabelMargin = 6,
            TextColor = OxyColors.White,
            ItemsSource = signals.ConvertAll(signal => new BarItem(datapath[signal].Format.FractionBits)),
        });
        return result.Uniform?.UniformBits is { } bits
            ? chart.Line("narrowest one width", [(bits, -0.5), (bits, signals.Count - 0.5)], color: 1, dashed: true)
            : chart;
    }

    private static double Bits(Candidate row) => row.UniformBits!.Value;

    /// <summary>The points that no other beats on both counts.</summary>
    private static IEnumerable<(double Interval, double Luts)> Front(IEnumerable<(double Interval, double Luts)> points)
    {
        var narrowest = double.PositiveInfinity;
        foreach (var point in points.OrderBy(point => point.Luts).Where(point => point.Interval < narrowest))
        {
            narrowest = point.Interval;
            yield return point;
        }
    }
}

using Capflow.Reports;
using OxyPlot;
using OxyPlot.Series;

namespace Capflow.Experiments;

/// <summary>The figures of a study that have ordinary axes.</summary>
internal sealed class StudyCharts(Study study)
{
    // Where a logarithmic axis shows an exact zero.
    private const double Zero = 1e-17;

    private static readonly ChartAxis Size = new("inputs n");
    private static readonly ChartAxis Time = new("time");

    private readonly List<SweepCell> _cells = study.SweepCells();

    public Chart Capacities() => ByNoise(
        new("The dataset", Size, new("mean capacity (bits)")),
        study.Trials.Select(trial => (trial, trial.CapacityBits)));

    public Chart Sweep(string title, ChartAxis y, Func<SweepCell, double> value)
    {
        var chart = new Chart(title, new("step size τ"), y);

        // Sizes are ordered and outnumber the palette. The ramp's palest end is left out.
        var ramp = OxyPalettes.Viridis(study.Grid.Sizes.Count + 1).Colors;
        foreach (var (k, cells) in _cells.GroupBy(cell => cell.Size).Index())
        {
            chart.Line($"n = {cells.Key}", cells.Select(cell => (cell.Step, value(cell))));
            ((LineSeries)chart.Model.Series[k]).Color = ramp[k];
        }

        return chart;
    }

    public Chart PaperErrors()
    {
        var chart = new Chart("Error of the paper's flow", Size, new("relative error", IsLogarithmic: true));
        foreach (var (k, runs) in study.Of(Contender.PaperFlow).GroupBy(run => run.Trial.Noise).Index())
        {
            var points = runs.Select(run => (run.Trial.Size + 0.8 * (k - 2), Math.Max(run.RelativeError, Zero)));
            chart.Points($"σ = {runs.Key}", points, size: 2);
        }

        var claim = study.Grid.Sizes.Select(size => ((double)size, Findings.ClaimedError));
        return chart.Line("claimed worst", claim, color: 6, dashed: true);
    }

    public Chart StepRatios() => ByNoise(
        new("Steps of the paper's flow over Blahut-Arimoto's", Size, new("mean ratio", IsLogarithmic: true)),
        study.StepRatios());

    public Chart ByMethod(string title, string axis, Func<IEnumerable<Outcome>, double> value)
    {
        var chart = new Chart(title, Size, new(axis, IsLogarithmic: true));
        foreach (var method in Contender.All)
        {
            var sizes = study.Of(method).GroupBy(run => run.Trial.Size);
            chart.Line(method.Name, sizes.Select(runs => ((double)runs.Key, value(runs))), marked: true);
        }

        return chart;
    }

    public Chart Drifts()
    {
        var chart = new Chart("Distance from the simplex", new("step"), new("|Σz − 1|", IsLogarithmic: true));
        foreach (var drift in study.Drifts)
            chart.Line(drift.Name, drift.Excess.Select((excess, k) => ((double)k, Math.Max(Math.Abs(excess), Zero))));
        return chart;
    }

    public static Chart Distributions(Portrait portrait)
    {
        var (chart, path) = (new Chart("Input z and output q", Time, new("probability", Min: 0)), portrait.Paths[0]);
        foreach (var i in Enumerable.Range(0, portrait.Channel.Inputs))
            chart.Line($"z{i + 1}", path.Select(at => ((double)at.Time, at.Z[i])), i);
        foreach (var j in Enumerable.Range(0, portrait.Channel.Outputs))
            chart.Line($"q{j + 1}", path.Select(at => ((double)at.Time, at.Q[j])), j, dashed: true);
        return chart;
    }

    public static Chart Information(Portrait portrait) => new Chart("Mutual information", Time, new("bits"))
        .Line("I", portrait.Paths[0].Select(at => ((double)at.Time, at.Bits)), marked: true)
        .Line("C", portrait.Paths[0].Select(at => ((double)at.Time, portrait.Optimum.LowerBits)), 6, dashed: true);

    private static Chart ByNoise(Chart chart, IEnumerable<(Trial Trial, double Value)> values)
    {
        foreach (var noise in values.GroupBy(pair => pair.Trial.Noise))
        {
            var sizes = noise.GroupBy(pair => pair.Trial.Size, pair => pair.Value);
            chart.Line($"σ = {noise.Key}", sizes.Select(size => ((double)size.Key, size.Average())), marked: true);
        }

        return chart;
    }
}

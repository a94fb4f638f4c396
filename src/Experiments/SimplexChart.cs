using Capflow.Reference;
using Capflow.Reports;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Capflow.Experiments;

/// <summary>A portrait's paths on the triangle of distributions, over the level curves of I.</summary>
internal static class SimplexChart
{
    private const int Rays = 360;
    private const int Bisections = 24;
    private const double ArrowLength = 0.06;

    private static readonly double Height = Math.Sqrt(3) / 2;
    private static readonly double[] SharesOfCapacity = [0.2, 0.4, 0.6, 0.8, 0.9, 0.97];

    public static Chart Of(Portrait portrait)
    {
        var chart = new Chart("Paths on the simplex", new("", Min: -0.1, Max: 1.1), new("", Min: -0.1, Max: 0.97));
        (chart.Model.PlotType, chart.Model.PlotAreaBorderColor) = (PlotType.Cartesian, OxyColors.Transparent);
        foreach (var axis in chart.Model.Axes)
            axis.IsAxisVisible = false;

        foreach (var share in SharesOfCapacity)
        {
            var curve = new LineSeries { Color = OxyColors.Silver, StrokeThickness = 1 };
            curve.Points.AddRange(LevelCurve(portrait, share * portrait.Optimum.LowerBits)
                .Select(z => z is null ? DataPoint.Undefined : new DataPoint(Place(z).X, Place(z).Y)));
            chart.Model.Series.Add(curve);
        }

        chart.Line(null, [(0, 0), (1, 0), (0.5, Height), (0, 0)], color: 6);
        foreach (var (k, corner) in new DataPoint[] { new(0, -0.07), new(1, -0.07), new(0.5, Height + 0.01) }.Index())
        {
            var label = new TextAnnotation { Text = $"z{k + 1} = 1", TextPosition = corner, StrokeThickness = 0 };
            chart.Model.Annotations.Add(label);
        }

        foreach (var (k, path) in portrait.Paths.Index())
        {
            chart.Line(null, path.Select(at => Place(at.Z)), k, marked: true).Points(null, [Place(path[0].Z)], k, 5);
            AddArrows(chart, path);
        }

        return chart.Points(null, [Place(portrait.Optimum.Distribution)], color: 6, size: 4);
    }

    /// <summary>
    /// I is concave, so it falls along every ray from the optimum and meets a level once at most. A ray that leaves
    /// the simplex first gives null.
    /// </summary>
    public static IEnumerable<double[]?> LevelCurve(Portrait portrait, double bits)
    {
        var d = new Divergences(portrait.Channel);
        for (var ray = 0; ray <= Rays; ray++)
        {
            var (turn, near, far) = (2.0 * ray / Rays, 0.0, 2.0);
            double[] At(double distance) =>
                [.. portrait.Optimum.Distribution.Select((z, i) => z + distance * double.CosPi(turn + 2.0 * i / 3))];

            for (var k = 0; k < Bisections; k++)
            {
                var middle = (near + far) / 2;
                (near, far) = IsAbove(At(middle)) ? (middle, far) : (near, middle);
            }

            yield return At(far).Min() >= 0 ? At(far) : null;
        }

        bool IsAbove(double[] z)
        {
            if (z.Min() < 0)
                return false;
            d.Evaluate(z);
            return d.Information > bits * Math.Log(2);
        }
    }

    private static void AddArrows(Chart chart, IReadOnlyList<Moment> path)
    {
        Moment? last = null;
        foreach (var at in path)
        {
            // The steps crowd together near the end, where arrows would hide the path.
            if (Simplex.Distance(at.Z, path[^1].Z) < 2 * ArrowLength
                || (last is not null && Simplex.Distance(at.Z, last.Z) < 2 * ArrowLength))
            {
                continue;
            }

            var ((x, y), (dx, dy)) = (Place(at.Z), Place(at.Gradient));
            var scale = ArrowLength / double.Hypot(dx, dy);
            chart.Model.Annotations.Add(new ArrowAnnotation
            {
                StartPoint = new(x, y),
                EndPoint = new(x + scale * dx, y + scale * dy),
                Color = OxyColors.Black,
                StrokeThickness = 1,
                HeadLength = 6,
                HeadWidth = 2.5,
            });
            last = at;
        }
    }

    // Linear, so it serves for directions as well as points.
    private static (double X, double Y) Place(IReadOnlyList<double> z) => (z[1] + z[2] / 2, z[2] * Height);
}

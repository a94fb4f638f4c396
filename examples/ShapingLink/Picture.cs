using Capflow.Generator.Emulation;
using Capflow.Reference;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ShapingLink;

/// <summary>What the core found after a block of pilots, and what was true of the link then.</summary>
internal sealed record Block(RunResult Core, CapacityResult Truth);

/// <summary>The capacity above and the shaping below: dots from the core, and lines from the reference.</summary>
internal static class Picture
{
    private static readonly string[] Colors = ["#0072B2", "#D55E00", "#009E73", "#CC79A7"];

    public static string Of(IReadOnlyList<Block> blocks)
    {
        var legend = new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightBottom,
            LegendLineSpacing = 6,
        };
        var model = new PlotModel
        {
            Subtitle =
                "Dots: the core, from pilots alone (emulated). Lines: the reference, from the link's true noise.",
            Background = OxyColors.White,
            Padding = new OxyThickness(18),
            Legends = { legend },
            Axes =
            {
                new LinearAxis { Position = AxisPosition.Bottom, Title = "blocks of pilots" },
                new LinearAxis { Key = "bits", Title = "capacity (bits)", StartPosition = 0.54 },
                new LinearAxis { Key = "share", Title = "share of symbols", EndPosition = 0.46, Minimum = 0 },
            },
        };
        void Add(string axis, string? title, OxyColor color, Func<Block, double> core, Func<Block, double> truth)
        {
            var line = new LineSeries { YAxisKey = axis, Title = title, Color = color, StrokeThickness = 1.2 };
            var dots = new ScatterSeries { YAxisKey = axis, MarkerType = MarkerType.Circle, MarkerFill = color };
            line.Points.AddRange(blocks.Select((block, k) => new DataPoint(k, truth(block))));
            dots.Points.AddRange(blocks.Select((block, k) => new ScatterPoint(k, core(block), size: 1.6)));
            model.Series.Add(line);
            model.Series.Add(dots);
        }

        Add("bits", null, OxyColors.Black, block => block.Core.Lower, block => block.Truth.LowerBits);
        for (var ring = 0; ring < Link.Levels / 2; ring++)
        {
            var (level, color) = (Link.Levels / 2 + ring, OxyColor.Parse(Colors[ring]));
            double Both(IReadOnlyList<double> z) => z[level] + z[Link.Levels - 1 - level];
            Add(
                "share",
                $"±{Link.Amplitudes[level]}",
                color,
                b => Both(b.Core.Distribution),
                b => Both(b.Truth.Distribution));
        }

        return SvgExporter.ExportToString(model, 760, 460, isDocument: true);
    }
}

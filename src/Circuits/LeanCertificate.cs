using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Circuits;

/// <summary>
/// Bounds for a z that is not normalized, with no division and no logarithm of its sum. docs/lean.md has the proof,
/// in the same symbols.
/// </summary>
internal static class LeanCertificate
{
    /// <summary>Stands in for log₂ e: 1 + 1/2 − 1/16.</summary>
    private const double LogSlope = 23.0 / 16;

    /// <summary>Within this of 1, the straight line is within this times the distance of log T.</summary>
    private const double Reach = 1.0 / 32;

    /// <summary>There, and if rounding q adds no more than <see cref="MostRounding"/> to T, 1/S is this near to 1.</summary>
    private const double ReciprocalError = 1.0 / 16;

    private const double MostRounding = 1.0 / 64;

    public static (Signal Lower, Signal Upper) Bounds(Signals s)
    {
        var (graph, ceiling) = (s.Q.Graph, Certificate.Ceiling(s.Channel.P));
        var drift = (Reach * s.Distance).Named("drift", "what the straight line can do to either bound")
            .WithPrecisionOf(s.LogQMean).Rounded(Rounding.Up);
        var undivided = (ReciprocalError * s.Rise.Abs().Named("rise_size")).Named("undivided", "what not dividing can do")
            .WithPrecisionOf(s.LogQMean).Rounded(Rounding.Up);

        var lowerMargin = graph.Margin(budget => LowerMargin(s, budget)).Named("lower_margin").WithPrecisionOf(s.LogQMean);
        var upperMargin = graph.Margin(budget => Error(s, budget) + Certificate.Log2OfE * Gained(s, budget))
            .Named("upper_margin").WithPrecisionOf(s.LogQMean);
        var floor = (s.Mean - (drift + lowerMargin).Named("lower_slack")).Named("lower_base");
        var lower = ((floor + s.Rise).Named("lower_sum") - undivided).Named("lower_raw");
        var upper = (s.Mean + (drift + upperMargin).Named("upper_slack")).Named("upper_base") + s.Greatest;
        var isClose = graph.Constant(1).Where(Reach - s.Distance).Named("is_close", "T is within reach of 1");
        return (
            lower.Clamp(0, ceiling).Named("lower_if_close").Where(isClose).Named("lower", "z over its sum achieves at least this"),
            upper.Named("upper_raw").Clamp(0, ceiling).Named("upper", "no distribution achieves more"));
    }

    private static double LowerMargin(Signals s, IErrorBudget budget) => Gained(s, budget) > MostRounding
        ? budget.HighestOf(s.Estimate)
        : Error(s, budget) + (1 + ReciprocalError) * (budget.ErrorOf(s.Rise) + Certificate.Log2OfE * Gained(s, budget));

    /// <summary>m u: the most that rounding q up adds to its sum.</summary>
    private static double Gained(Signals s, IErrorBudget budget) => s.Q.Length * budget.UlpOf(s.Q);

    private static double Error(Signals s, IErrorBudget budget) =>
        Certificate.DivergenceError(s.Channel, s.LogQ, s.LogQMean, budget) + budget.ErrorOf(s.Line);

    /// <summary>What both passes compute, up to each input's excess over the last I.</summary>
    internal sealed record Signals(
        ChannelSource Channel, Signal Q, Signal LogQ, Signal LogQMean, Signal Offset, Signal Distance, Signal Line, Signal Mean, Signal Excess)
    {
        public required Signal Rise { get; init; }

        public required Signal Greatest { get; init; }

        public required Signal Estimate { get; init; }

        public static Signals Of(Signal z, ChannelSource channel)
        {
            var p = channel.P;
            var (q, logQ, logQMean) = InformationSignals.Outputs(z, p);
            logQ.Magnified(0.25);
            logQMean.Magnified(0.5);

            // No word of z reaches 2, and no rounding adds 1 to an element of q.
            var most = 2 * p.Rows + p.Columns;
            var offset = (q.Sum().Named("total", "T: the sum of z, but for rounding").Within(0, most) - 1).Named("offset");
            var line = (LogSlope * offset).Named("line", "about log T").WithPrecisionOf(logQMean);
            var mean = z.Graph.State("mean", 0, 0, Certificate.Ceiling(p)).Named("mean", "the last iteration's I").WithPrecisionOf(logQMean);
            var shift = (line.Clamp(-2, Math.Ceiling(Math.Log2(most))).Named("log_total") - mean).Named("shift");

            var excess = ((channel.C + shift).Named("c_shifted") - logQMean).Named("excess", "D less the last I");
            var rise = z.Dot(excess).Named("rise", "how far I has risen").WithPrecisionOf(logQMean);
            return new(channel, q, logQ, logQMean, offset, offset.Abs().Named("distance"), line, mean, excess)
            {
                Rise = rise,
                Greatest = excess.Max().Named("excess_max"),
                Estimate = (mean + rise).Named("info", "the mutual information, nearly"),
            };
        }
    }
}

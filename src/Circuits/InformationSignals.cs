using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Circuits;

/// <summary>The mutual information of z and its gradient, in bits: the part that all capacity circuits share.</summary>
internal sealed record InformationSignals(
    ChannelSource Channel, Signal Q, Signal LogQ, Signal LogQMean, Signal D, Signal Information)
{
    public static InformationSignals Of(Signal z, ChannelSource channel)
    {
        var (q, logQ, logQMean) = Outputs(z, channel.P);
        var d = (channel.C - logQMean).Named("d", "the divergence of each row from q");
        var information = z.Dot(d).Named("info", "the mutual information");
        return new InformationSignals(channel, q, logQ, logQMean, d, information);
    }

    /// <summary>Both products with the matrix.</summary>
    public static (Signal Q, Signal LogQ, Signal LogQMean) Outputs(Signal z, Matrix p)
    {
        var q = (z * p).Named("q", "the output distribution").Rounded(Rounding.Up).Magnified(p.Columns);
        var logQ = q.Log2().Named("log_q");
        return (q, logQ, (p * logQ).Named("log_q_mean", "the mean of log q under each row"));
    }
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;

namespace Capflow.Generator.Circuits;

/// <summary>The mutual information of z and its gradient, in bits: the part that all capacity circuits share.</summary>
internal sealed record InformationSignals(
    ChannelSource Channel, Signal Q, Signal LogQ, Signal LogQMean, Signal D, Signal Information)
{
    public static InformationSignals Of(Signal z, ChannelSource channel)
    {
        var p = channel.P;
        var q = (z * p).Named("q", "the output distribution").Rounded(Rounding.Up).Magnified(p.Columns);
        var logQ = q.Log2().Named("log_q");
        var logQMean = (p * logQ).Named("log_q_mean", "the mean of log q under each row");
        var d = (channel.C - logQMean).Named("d", "the divergence of each row from q");
        var information = z.Dot(d).Named("info", "the mutual information");
        return new InformationSignals(channel, q, logQ, logQMean, d, information);
    }
}

using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>The paper's flow at τ = 1 on a channel with three inputs, step by step from several starts.</summary>
internal sealed class Portrait
{
    public Portrait(string name, Channel channel, IEnumerable<double[]> starts)
    {
        (Name, Channel, Optimum) = (name, channel, CapacitySolver.Solve(channel));
        Paths = [.. starts.Select(Follow)];
    }

    public static Channel Symmetric { get; } =
        Channel.FromRows([[0.3668, 0.5678, 0.0654], [0.5678, 0.0654, 0.3668], [0.0654, 0.3668, 0.5678]]);

    public static Channel Confusion { get; } = Channel.FromRows([[1, 0], [0, 1], [0.5, 0.5]]);

    public string Name { get; }

    public Channel Channel { get; }

    public CapacityResult Optimum { get; }

    public IReadOnlyList<IReadOnlyList<Moment>> Paths { get; }

    private List<Moment> Follow(double[] start)
    {
        var (d, z) = (new Divergences(Channel), start.ToArray());
        List<Moment> path = [];
        do
        {
            d.Evaluate(z);
            path.Add(Moment.Of(path.Count, z, d));
        }
        while (!HasStopped(path) && UpdateRules.TryStep(PaperRules.Flow, d, z));
        return path;
    }

    private static bool HasStopped(List<Moment> path) => path.Count > PaperRules.MostSteps
        || (path is [.., var before, var last] && Simplex.Distance(before.Z, last.Z) < PaperRules.LeastMove);
}

/// <summary>A point of a path, with the gradient projected on the plane Σz = 1 and its cosine with the flow.</summary>
internal sealed record Moment(int Time, double[] Z, double[] Q, double Bits, double[] Gradient, double Cosine)
{
    public static Moment Of(int time, double[] z, Divergences d)
    {
        var mean = Enumerable.Range(0, z.Length).Average(i => d[i]);
        double[] gradient = [.. z.Select((_, i) => d[i] - mean)];
        double[] flow = [.. z.Select((weight, i) => weight * (d[i] - d.Information))];
        var lengths = Math.Sqrt(Vectors.Dot(flow, flow) * Vectors.Dot(gradient, gradient));
        var cosine = Vectors.Dot(flow, gradient) / lengths;
        return new(time, [.. z], d.Output.ToArray(), d.Information / Math.Log(2), gradient, cosine);
    }
}

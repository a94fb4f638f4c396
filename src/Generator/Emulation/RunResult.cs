using Capflow.Generator.Dataflow;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Emulation;

/// <summary>What a core's ports show when a run has ended.</summary>
/// <param name="Lower">The lower end of the circuit's interval, or NaN; for a capacity circuit, in bits.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Converged">Whether the stop rule was met.</param>
/// <param name="Iterations">How many were computed; 0 if the core had no matrix to run on.</param>
/// <param name="Distribution">
/// The first vector output. For a capacity circuit it is the z that achieves the lower bound, and sums to about 1.
/// </param>
public sealed record RunResult(
    double Lower, double Upper, bool Converged, int Iterations, IReadOnlyList<double> Distribution)
{
    private Dictionary<string, double[]> Outputs { get; init; } = [];

    /// <summary>An output, by the name that the circuit gives it. A scalar has one element.</summary>
    /// <exception cref="GeneratorException">There is no such output.</exception>
    public IReadOnlyList<double> this[string output] => Outputs.GetValueOrDefault(output)
        ?? throw new GeneratorException($"There is no output '{output}', only {string.Join(", ", Outputs.Keys)}.");

    /// <summary>Compares the five properties, and the outputs that both results have.</summary>
    public bool Equals(RunResult? other) => other is not null
        && (Lower, Upper, Converged, Iterations, Distribution)
            .Equals((other.Lower, other.Upper, other.Converged, other.Iterations, other.Distribution))
        && Outputs.All(own => other.Outputs.GetValueOrDefault(own.Key)?.SequenceEqual(own.Value) ?? true);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lower, Upper, Converged, Iterations, Distribution);

    internal static RunResult Of(Datapath datapath, bool converged, int iterations, Func<Readout, double[]> read)
    {
        var outputs = datapath.Readouts.ToDictionary(readout => readout.Name, read);
        double[]? First(Func<Readout, bool> match) =>
            datapath.Readouts.FirstOrDefault(match) is { } readout ? outputs[readout.Name] : null;
        double Bound(ScalarRole role) => First(readout => readout.Role == role)?[0] ?? double.NaN;

        var vector = First(readout => !readout.Signal.IsScalar) ?? [];
        if (datapath.Circuit.VectorPorts.FirstOrDefault(port => port.IsRead) is { IsWeights: true }
            && vector.Sum() is > 0 and var sum)
            vector = Array.ConvertAll(vector, weight => weight / sum);
        var (lower, upper) = (Bound(ScalarRole.Lower), Bound(ScalarRole.Upper));
        return new(lower, upper, converged, iterations, vector) { Outputs = outputs };
    }
}

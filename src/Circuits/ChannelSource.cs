using Capflow.Generator.Dataflow;
using Capflow.Reference;

namespace Capflow.Generator.Circuits;

/// <summary>
/// A channel in a graph: its matrix, minus the entropy of each row, and how far off those entropies can be.
/// </summary>
internal sealed record ChannelSource(Matrix P, Signal C, Func<IErrorBudget, double> ErrorOfC)
{
    private const string MeaningOfC = "minus the entropy of each row";

    // A bound on the relative error of one term in a double-precision sum of logarithms, with room to spare.
    private const double DoubleError = 1.0 / (1L << 49);

    public Graph Graph => C.Graph;

    /// <summary>
    /// Whether every matrix that the core sees is exact as it is loaded, so that its rounding needs no margin.
    /// </summary>
    public bool IsExact { get; private init; }

    /// <summary>The inputs that take no part.</summary>
    public IReadOnlyList<int> Unobserved { get; private init; } = [];

    public static ChannelSource BuiltIn(Channel channel)
    {
        var (graph, rows) = (new Graph(), CapacityCircuit.RowsOf(channel));
        var p = Described(graph.StochasticMatrix(CapacityCircuit.MatrixName, rows));
        var c = graph.Constant("c", Array.ConvertAll(rows, NegativeEntropy)).Named("c", MeaningOfC);
        return new(p, c, budget => budget.ErrorOf(c) + Allowance(p)) { Unobserved = channel.UnobservedInputs };
    }

    public static ChannelSource Loadable(int inputs, int outputs, Channel? held)
    {
        var (graph, rows) = (new Graph(), held is null ? null : CapacityCircuit.RowsOf(held));
        var p = Described(rows is null
            ? graph.StochasticInputMatrix(CapacityCircuit.MatrixName, inputs, outputs)
            : graph.StochasticInputMatrix(CapacityCircuit.MatrixName, rows));
        var logP = p.Entries.Log2().Named("log_p");
        var c = p.Entries.Dot(logP).Named("c", MeaningOfC).Within(-Math.Log2(outputs) - 1, 1);
        logP.WithPrecisionOf(c);

        // The bounds are for the words loaded. At power-up they must hold for the unrounded matrix as well.
        var exact = rows is null ? [] : Array.ConvertAll(rows, NegativeEntropy);
        double Moved(IErrorBudget budget) => budget.ValuesOf(p.Entries).Chunk(outputs)
            .Zip(exact, (rounded, entropy) => Math.Abs(entropy - NegativeEntropy(rounded)))
            .DefaultIfEmpty()
            .Max();

        // A row sums to 1, so the logarithms' error passes into c unmagnified.
        double Error(IErrorBudget budget) => budget.ErrorOf(logP) + budget.ErrorOf(c) + Moved(budget) + Allowance(p);
        return new(p, c, Error) { IsExact = held is null };
    }

    /// <summary>Gives z its next value, and keeps it at 0 for the inputs that take no part.</summary>
    public void Update(Signal z, Signal next)
    {
        if (Unobserved.Count > 0)
        {
            double[] flags = [.. Enumerable.Range(0, z.Length).Select(input => Unobserved.Contains(input) ? 0.0 : 1)];
            var takesPart = Graph.Constant("takes_part", flags).Named("takes_part", "0 if an input was never observed");
            Graph.OnStart(z, z.Where(takesPart).Named("z_observed"));
            next = next.Where(takesPart).Named("next_observed");
        }

        Graph.Update(z, next);
    }

    private static Matrix Described(Matrix p)
    {
        p.Entries.Named(p.Entries.Name, "the channel, one row for each input");
        return p;
    }

    private static double Allowance(Matrix p) => (p.Columns + 16) * DoubleError;

    private static double NegativeEntropy(double[] row) => row.Sum(p => p > 0 ? p * Math.Log2(p) : 0);
}

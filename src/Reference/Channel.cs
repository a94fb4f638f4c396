namespace Capflow.Reference;

/// <summary>
/// A discrete memoryless channel: an immutable matrix whose row <c>i</c> is the distribution of the output given
/// input <c>i</c>.
/// </summary>
public sealed class Channel
{
    // Up to here, a probability times its row's total rounds back to the count.
    private const double MostObservations = 1L << 50;

    private readonly double[] _rowMajor;

    /// <summary>Takes over <paramref name="rowMajor"/>, whose rows must each sum to 1 already.</summary>
    internal Channel(int inputs, int outputs, double[] rowMajor, IReadOnlyList<string>? inputLabels = null) =>
        (Inputs, Outputs, _rowMajor, InputLabels) = (inputs, outputs, rowMajor, inputLabels);

    /// <summary>The number of input symbols, n.</summary>
    public int Inputs { get; }

    /// <summary>The number of output symbols, m.</summary>
    public int Outputs { get; }

    /// <summary>What the source called each input; null if it did not name them.</summary>
    public IReadOnlyList<string>? InputLabels { get; }

    /// <summary>What the source called each output; null if it did not name them.</summary>
    public IReadOnlyList<string>? OutputLabels { get; private init; }

    /// <summary>How often each input was observed; null unless the channel came from counts or samples.</summary>
    public IReadOnlyList<long>? Observations { get; private init; }

    /// <summary>
    /// The inputs of which nothing is known, in rising order. Each keeps its place, and the solver gives it weight 0.
    /// Its row is the mean of the other rows, which adds nothing to the capacity.
    /// </summary>
    public IReadOnlyList<int> UnobservedInputs { get; private init; } = [];

    /// <summary>The inputs that take part in a solution, in rising order.</summary>
    internal int[] ObservedInputs => [.. Enumerable.Range(0, Inputs).Except(UnobservedInputs)];

    /// <summary>The whole matrix, row by row.</summary>
    internal ReadOnlySpan<double> Entries => _rowMajor;

    /// <summary>The probability of <paramref name="output"/> given <paramref name="input"/>.</summary>
    public double this[int input, int output] => Row(input)[output];

    /// <summary>The distribution of the output given <paramref name="input"/>.</summary>
    public ReadOnlySpan<double> Row(int input)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(input);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(input, Inputs);
        return _rowMajor.AsSpan(input * Outputs, Outputs);
    }

    /// <summary>Copies one row of probabilities or counts per input, and scales each row to sum 1.</summary>
    /// <exception cref="ArgumentException">
    /// There are no rows, their lengths differ, an entry is negative or not finite, or a row is all zero.
    /// </exception>
    public static Channel FromRows(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        var rowMajor = Flatten(rows, mayBeEmpty: false);
        return FromWeights(rows.Count, rows[0].Count, rowMajor, areCounts: false);
    }

    /// <summary>
    /// Estimates a channel from how often each input gave each output. A row of zeros is an unobserved input.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no rows, their lengths differ, a count is negative, or every count is zero.
    /// </exception>
    public static Channel FromCounts(IReadOnlyList<IReadOnlyList<long>> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var rowMajor = Flatten([.. rows.Select(row => row.Select(count => (double)count).ToArray())], mayBeEmpty: true);
        return FromWeights(rows.Count, rows[0].Count, rowMajor, areCounts: true);
    }

    /// <summary>Takes over a table of finite weights, none negative. A row of zeros is an unobserved input.</summary>
    /// <exception cref="ArgumentException">Every weight is zero.</exception>
    internal static Channel FromWeights(
        int inputs,
        int outputs,
        double[] rowMajor,
        bool areCounts,
        IReadOnlyList<string>? inputLabels = null,
        IReadOnlyList<string>? outputLabels = null)
    {
        Span<double> RowOf(int input) => rowMajor.AsSpan(input * outputs, outputs);

        var (totals, unobserved) = (new double[inputs], new List<int>());
        for (var i = 0; i < inputs; i++)
        {
            totals[i] = Simplex.Sum(RowOf(i));
            if (totals[i] > 0)
                Simplex.Normalize(RowOf(i));
            else
                unobserved.Add(i);
        }

        if (unobserved.Count == inputs)
            throw new ArgumentException("At least one input must have been observed.");
        if (unobserved.Count > 0)
        {
            var mean = new double[outputs];
            for (var i = 0; i < inputs; i++)
                Vectors.AddScaled(mean, 1, RowOf(i));
            Simplex.Normalize(mean);
            unobserved.ForEach(input => mean.CopyTo(RowOf(input)));
        }

        var isTally = areCounts && Simplex.Sum(totals) <= MostObservations;
        return new Channel(inputs, outputs, rowMajor, inputLabels)
        {
            OutputLabels = outputLabels,
            Observations = isTally ? Array.ConvertAll(totals, total => (long)total).AsReadOnly() : null,
            UnobservedInputs = unobserved.AsReadOnly(),
        };
    }

    /// <summary>How often a pair was observed. Only for a channel that has <see cref="Observations"/>.</summary>
    internal long CountOf(int input, int output) => (long)Math.Round(this[input, output] * Observations![input]);

    /// <summary>The matrix of these inputs alone.</summary>
    internal Channel Restrict(int[] inputs)
    {
        var rowMajor = new double[inputs.Length * Outputs];
        for (var i = 0; i < inputs.Length; i++)
            Row(inputs[i]).CopyTo(rowMajor.AsSpan(i * Outputs));
        return new Channel(inputs.Length, Outputs, rowMajor);
    }

    private static double[] Flatten(IReadOnlyList<IReadOnlyList<double>> rows, bool mayBeEmpty)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Count == 0 || rows[0].Count == 0)
            throw new ArgumentException("A channel needs at least one input and one output.", nameof(rows));

        var outputs = rows[0].Count;
        var rowMajor = new double[checked(rows.Count * outputs)];
        for (var i = 0; i < rows.Count; i++)
        {
            if (FaultIn(rows[i], outputs, mayBeEmpty) is { } fault)
                throw new ArgumentException($"Row {i} {fault}.", nameof(rows));

            for (var j = 0; j < outputs; j++)
                rowMajor[i * outputs + j] = rows[i][j];
        }

        return rowMajor;
    }

    private static string? FaultIn(IReadOnlyList<double> row, int outputs, bool mayBeEmpty)
    {
        if (row.Count != outputs)
            return $"has length {row.Count}, not {outputs}";

        for (var j = 0; j < outputs; j++)
        {
            if (!double.IsFinite(row[j]) || row[j] < 0)
                return $"holds {row[j]} at index {j}, which is not a probability or a count";
        }

        var sum = row.Sum();
        var isUsable = double.IsFinite(sum) && (sum > 0 || mayBeEmpty);
        return isUsable ? null : $"sums to {sum}, so it cannot be scaled to sum 1";
    }
}

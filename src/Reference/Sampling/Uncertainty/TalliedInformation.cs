using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>
/// The mutual information of a table of counts, in nats, seen as a weighted mean of each observation's score
/// log (P_ij / q_j). Unlike <see cref="Divergences"/>, it knows how much that mean scatters.
/// </summary>
internal sealed class TalliedInformation(CountTable table)
{
    private const double LeastOutput = 1e-300;

    private readonly double[][] _logShares = Array.ConvertAll(table.Rows, LogShares);
    private readonly double[] _logQ = new double[table.Outputs];

    /// <summary>Each input's mean score, which is its divergence from the output distribution.</summary>
    public double[] Means { get; } = new double[table.Inputs];

    /// <summary>The sampling variance of each of those means.</summary>
    public double[] Variances { get; } = new double[table.Inputs];

    public double Nats { get; private set; }

    /// <summary>The sampling variance of <see cref="Nats"/>.</summary>
    public double Variance { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] z)
    {
        Array.Fill(_logQ, LeastOutput);
        table.AddShares(_logQ, z);
        for (var j = 0; j < _logQ.Length; j++)
            _logQ[j] = Math.Log(_logQ[j]);

        (Nats, Variance) = (0, 0);
        for (var i = 0; i < z.Length; i++)
        {
            var (outputs, counts) = table.Rows[i];
            var (logShares, total, sum, squares) = (_logShares[i], table.Rows[i].Total, 0.0, 0.0);
            for (var k = 0; k < outputs.Length; k++)
            {
                var score = logShares[k] - _logQ[outputs[k]];
                sum += counts[k] * score;
                squares += counts[k] * score * score;
            }

            Means[i] = sum / total;
            Variances[i] = Math.Max(squares / total - Means[i] * Means[i], 0) / total;
            Nats += z[i] * Means[i];
            Variance += z[i] * z[i] * Variances[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LogShares(CountRow row)
    {
        var logs = new double[row.Counts.Length];
        for (var k = 0; k < logs.Length; k++)
            logs[k] = Math.Log(row.Counts[k] / row.Total);
        return logs;
    }
}

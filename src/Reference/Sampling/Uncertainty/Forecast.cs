using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>
/// What some counts predict of further observations. Each input's shares are blended with the output distribution of
/// all inputs, by the amount that best predicts each of its observations from the others.
/// </summary>
internal sealed class Forecast
{
    private const int Bisections = 6;

    // The margin allows for about this many observations of a kind not yet seen, so the forecast should too.
    private const double Surprises = 2;

    private readonly CountTable _table;
    private readonly double[] _pool;
    private readonly double[] _blends;
    private readonly double _poolMass;

    public Forecast(CountTable table)
    {
        _table = table;

        // Half an observation of every output keeps any from being thought impossible.
        _pool = new double[table.Outputs];
        Array.Fill(_pool, table.Rows.Average(row => 0.5 / row.Total));
        table.AddShares(_pool, [.. table.Rows.Select(_ => 1.0)]);
        _poolMass = Simplex.Sum(_pool);
        Simplex.Normalize(_pool);

        _blends = Array.ConvertAll(table.Rows, BestBlend);
    }

    /// <summary>Writes the probability of each output, given the input.</summary>
    public void Predict(int input, Span<double> probabilities)
    {
        var row = _table.Rows[input];
        probabilities.Clear();
        Vectors.AddScaled(probabilities, _blends[input], _pool);
        row.AddShares(probabilities, 1 - _blends[input]);
    }

    /// <summary>The output distribution that is forecast for the input distribution <paramref name="z"/>.</summary>
    public double[] Output(double[] z)
    {
        var q = new double[_pool.Length];
        Vectors.AddScaled(q, Vectors.Dot(z, _blends), _pool);
        _table.AddShares(q, [.. z.Zip(_blends, (weight, blend) => weight * (1 - blend))]);
        return q;
    }

    /// <summary>By how many nats an input's shares flatter the observations that they were made from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Flattery(int input)
    {
        var (row, blend, sum) = (_table.Rows[input], _blends[input], 0.0);
        for (var k = 0; k < row.Counts.Length; k++)
        {
            var (own, pooled) = WithoutOne(row, k);
            sum += row.Counts[k] * Math.Log(row.Counts[k] / row.Total / (own + blend * (pooled - own)));
        }

        return sum / row.Total;
    }

    // The likelihood is concave in the blend. Only the pool explains the surprises.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BestBlend(CountRow row)
    {
        var (low, high) = (1 / (row.Total + 1), 1.0);
        for (var round = 0; round < Bisections; round++)
        {
            var blend = Math.Sqrt(low * high);
            var slope = Surprises / blend;
            for (var k = 0; k < row.Counts.Length; k++)
            {
                var (own, pooled) = WithoutOne(row, k);
                slope += row.Counts[k] * (pooled - own) / (own + blend * (pooled - own));
            }

            (low, high) = slope > 0 ? (blend, high) : (low, blend);
        }

        return Math.Sqrt(low * high);
    }

    // The chance of an observed output by its own row and by the pool, had that observation not been made.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Own, double Pooled) WithoutOne(CountRow row, int k)
    {
        var (pooled, part) = (_pool[row.Outputs[k]], 1 / (row.Total * _poolMass));
        return ((row.Counts[k] - 1) / Math.Max(row.Total - 1, 1), Math.Max(pooled - part, pooled / 4));
    }
}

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
    private readonly double[] _flatteries;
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

        (_blends, _flatteries) = (new double[table.Inputs], new double[table.Inputs]);
        for (var i = 0; i < table.Inputs; i++)
            (_blends[i], _flatteries[i]) = Fit(table.Rows[i]);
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
    public double FlatteryOf(int input) => _flatteries[input];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Blend, double Flattery) Fit(CountRow row)
    {
        // The chance of each observed output, had that observation not been made: by its own row, and what the pool
        // would add to that.
        var (outputs, counts) = row;
        var (own, added) = (new double[counts.Length], new double[counts.Length]);
        var (perOther, partOfPool) = (1 / Math.Max(row.Total - 1, 1), 1 / (row.Total * _poolMass));
        for (var k = 0; k < counts.Length; k++)
        {
            var pooled = _pool[outputs[k]];
            own[k] = (counts[k] - 1) * perOther;
            added[k] = double.MaxNative(pooled - partOfPool, pooled / 4) - own[k];
        }

        // The likelihood is concave in the blend. Only the pool explains the surprises.
        var (low, high) = (1 / (row.Total + 1), 1.0);
        for (var round = 0; round < Bisections; round++)
        {
            var middle = Math.Sqrt(low * high);
            var slope = Surprises / middle;
            for (var k = 0; k < counts.Length; k++)
                slope += counts[k] * added[k] / (own[k] + middle * added[k]);
            (low, high) = slope > 0 ? (middle, high) : (low, middle);
        }

        var (blend, flattery) = (Math.Sqrt(low * high), 0.0);
        for (var k = 0; k < counts.Length; k++)
            flattery += counts[k] * Math.Log(counts[k] / (row.Total * (own[k] + blend * added[k])));
        return (blend, flattery / row.Total);
    }
}

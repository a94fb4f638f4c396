using MathNet.Numerics.Distributions;

namespace Capflow.Reference;

/// <summary>
/// Deals the observed outputs out to the inputs afresh, so that they owe nothing to them. Every input and output keeps
/// its total. The work grows with the table, and not with the number of observations.
/// </summary>
internal sealed class Shuffler(CountTable table)
{
    // From this standard deviation on, the normal distribution stands in for the hypergeometric.
    private const double WidestExact = 30;

    private const double Negligible = 1e-12;

    private readonly Random _random = table.NewRandom();
    private readonly List<double> _chances = [];

    public Channel Next()
    {
        var urn = new double[table.Outputs];
        foreach (var row in table.Rows)
        {
            foreach (var (output, count) in row.Outputs.Zip(row.Counts))
                urn[output] += count;
        }

        var counts = new double[table.Inputs * table.Outputs];
        for (var i = 0; i < table.Inputs; i++)
        {
            var (draws, rest) = (table.Rows[i].Total, Simplex.Sum(urn));
            for (var j = 0; j < urn.Length && draws > 0; j++)
            {
                rest -= urn[j];
                var drawn = counts[i * urn.Length + j] = Hypergeometric(urn[j], rest, draws);
                (urn[j], draws) = (urn[j] - drawn, draws - drawn);
            }
        }

        return Channel.FromWeights(table.Inputs, table.Outputs, counts, areCounts: true);
    }

    // MathNet's takes time in proportion to the draws, and no more than 2^31 balls.
    private double Hypergeometric(double marked, double others, double draws)
    {
        var (least, most, all) = (Math.Max(draws - others, 0), Math.Min(draws, marked), marked + others);
        if (least >= most)
            return most;

        var mean = draws * marked / all;
        var deviation = Math.Sqrt(mean * others / all * (all - draws) / (all - 1));
        if (deviation > WidestExact)
            return Math.Clamp(Math.Round(Normal.Sample(_random, mean, deviation)), least, most);

        // The chance of k + 1 marked balls over that of k.
        double Rise(double k) => (marked - k) * (draws - k) / ((k + 1) * (others - draws + k + 1));

        var (first, chance, total) = (Math.Clamp(Math.Floor(mean), least, most), 1.0, 0.0);
        while (first > least && chance > Negligible)
            chance /= Rise(--first);

        _chances.Clear();
        for (var k = first; k <= most && (k <= mean || chance > Negligible); chance *= Rise(k++))
            _chances.Add(total += chance);

        var index = _chances.BinarySearch(total * _random.NextDouble());
        return first + (index < 0 ? ~index : index);
    }
}

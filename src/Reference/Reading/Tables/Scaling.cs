namespace Capflow.Reference;

/// <summary>Makes each input's values a distribution, if they are probabilities, percentages or counts.</summary>
internal sealed class Scaling(Table table, bool inputsInColumns)
{
    private readonly double[] _sums = inputsInColumns ? table.Sums.OfColumns : table.Sums.OfRows;
    private readonly Fit _fit = inputsInColumns ? table.Sums.ColumnFit : table.Sums.RowFit;
    private readonly string _noun = inputsInColumns ? "column" : "row";

    private string Whole => Wording.Number(_fit.Whole);

    private bool IsMostlyRight => 2 * _sums.Count(_fit.Admits) > _sums.Length;

    public static Channel ToChannel(Table table, bool inputsInColumns, Reading reading)
    {
        var scaling = new Scaling(table, inputsInColumns);
        scaling.CheckWeights(reading);
        var areCounts = scaling.AreCounts(reading.Options.Values);
        if (!reading.Options.Normalize)
            scaling.CheckSums(areCounts, reading);
        return scaling.Build(areCounts);
    }

    private bool AreCounts(ValueKind? stated) => stated switch
    {
        ValueKind.Counts when !table.Sums.AreOfIntegers =>
            throw new ChannelFormatException("--values counts needs whole numbers"),
        null => table.Sums.AreOfIntegers && _fit is not { Holds: true, Whole: 1 },
        _ => stated == ValueKind.Counts,
    };

    private void CheckWeights(Reading reading)
    {
        if (Array.TrueForAll(_sums, sum => sum == 0))
            throw new ChannelFormatException("no input has observations: the table is all zero");

        for (var input = 0; input < _sums.Length; input++)
        {
            if (_sums[input] == 0)
                reading.Note($"Left out the input of {_noun} {input + 1}, which has no observations.");
            if (!double.IsFinite(_sums[input]))
                throw Fault(input, $"the {_noun}'s sum is too large");
        }
    }

    private void CheckSums(bool areCounts, Reading reading)
    {
        if (areCounts)
        {
            reading.Note($"Read the values as counts, one {_noun} per input, and scaled each {_noun} to sum 1.");
            return;
        }

        if (!_fit.Holds)
            throw WrongSum(mayBeTransposed: reading.Options.InputsInColumns is null);

        if (_fit.Whole > 1)
            reading.Note($"Read the values as {(_fit.Whole == 100 ? "percentages" : $"parts per {Whole}")}.");
        if (_fit.Agreement != Agreement.Exact)
            reading.Note($"Rescaled rounded {_noun}s, whose sums were off by up to {Wording.Percent(_fit.Error)}.");
    }

    private ChannelFormatException WrongSum(bool mayBeTransposed)
    {
        var advice = $"--normalize scales each {_noun} to sum 1";
        if (table.Sums.FitOf([Simplex.Sum(_sums)], table.Height * table.Width) is { Holds: true } joint
            && !Array.Exists(_sums, _fit.Admits))
        {
            return new ChannelFormatException(
                $"the whole table sums to {Wording.Number(joint.Whole)}, as a joint distribution does; {advice}");
        }

        // The fault is in the direction where most of the sums are right.
        var transposed = new Scaling(table, !inputsInColumns);
        if (mayBeTransposed && !IsMostlyRight && transposed.IsMostlyRight && !transposed._fit.Holds)
            return transposed.WrongSum(mayBeTransposed: false);

        var input = Array.FindIndex(_sums, sum => !_fit.Admits(sum));
        return Fault(input, $"the {_noun} sums to {Wording.Number(_sums[input])}, not {Whole}; {advice}");
    }

    private ChannelFormatException Fault(int input, string cause) => inputsInColumns
        ? new ChannelFormatException(cause, table.Rows[0].Line, table.Left + input + 1)
        : new ChannelFormatException(cause, table.Rows[input].Line);

    private Channel Build(bool areCounts)
    {
        var (inputs, outputs) = inputsInColumns ? (table.Width, table.Height) : (table.Height, table.Width);
        var rowMajor = new double[inputs * outputs];
        for (var i = 0; i < table.Height; i++)
        {
            var values = table[i];
            for (var j = 0; j < values.Length; j++)
            {
                var (input, output) = inputsInColumns ? (j, i) : (i, j);
                if (values[j] > 0)
                    rowMajor[input * outputs + output] = values[j];
            }
        }

        return Channel.FromWeights(inputs, outputs, rowMajor, areCounts, InputLabels());
    }

    private string[]? InputLabels() => (inputsInColumns, table.Header, table.LabelColumn) switch
    {
        (true, { } header, _) => [.. Enumerable.Range(table.Left, table.Width).Select(header.NameAt)],
        (false, _, { } column) => [.. table.Rows.Select(row => row.NameAt(column))],
        _ => null,
    };
}

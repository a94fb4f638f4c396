namespace Capflow.Reference.Tabular;

/// <summary>Tells whether a row or column of numbers could be naming symbols. NaN stands for any other cell.</summary>
internal static class Numbering
{
    /// <summary>0, 1, 2, … or 1, 2, 3, …, as programs number them.</summary>
    public static bool IsIndex(ReadOnlySpan<double> cells) =>
        cells is [0 or 1, _, ..] && cells[1] == cells[0] + 1 && IsEvenlySpaced(cells);

    /// <summary>Rising integers, or three or more levels in equal steps that are not all probabilities.</summary>
    public static bool CouldBe(ReadOnlySpan<double> cells)
    {
        var numbers = NumbersOf(cells);
        var areLevels = numbers is [< 0, _, _, ..] or [_, _, .., > 1] && IsEvenlySpaced(numbers);
        return IsRising(numbers) && (areLevels || Array.TrueForAll(numbers, double.IsInteger));
    }

    public static bool IsDistinct(ReadOnlySpan<double> cells)
    {
        var numbers = NumbersOf(cells);
        return cells.Length > 1 && numbers.Distinct().Count() == numbers.Length;
    }

    /// <summary>Whether a header and the labels number the same classes.</summary>
    public static bool AreSame(ReadOnlySpan<double> across, ReadOnlySpan<double> down) =>
        NumbersOf(across).SequenceEqual(NumbersOf(down));

    public static double[] NumbersOf(ReadOnlySpan<double> cells) => Array.FindAll(cells.ToArray(), double.IsFinite);

    private static bool IsRising(double[] numbers)
    {
        for (var i = 1; i < numbers.Length; i++)
        {
            if (numbers[i] <= numbers[i - 1])
                return false;
        }

        return true;
    }

    private static bool IsEvenlySpaced(ReadOnlySpan<double> cells)
    {
        var step = cells[1] - cells[0];
        for (var i = 2; i < cells.Length; i++)
        {
            if (!(Math.Abs(cells[i] - cells[i - 1] - step) <= 1e-3 * Math.Abs(step)))
                return false;
        }

        return true;
    }
}

namespace Capflow.Generator.Logic;

/// <summary>
/// A constant as the fewest signed powers of two (its non-adjacent form): each digit but one is an adder.
/// </summary>
internal static class SignedDigits
{
    /// <summary>The digits, most significant first.</summary>
    public static IReadOnlyList<(int Shift, bool Negative)> Of(long value)
    {
        List<(int, bool)> digits = [];
        for (var shift = 0; value != 0; shift++, value >>= 1)
        {
            if (long.IsEvenInteger(value))
                continue;

            var digit = 2 - (value & 3);
            digits.Insert(0, (shift, digit < 0));
            value -= digit;
        }

        return digits;
    }
}

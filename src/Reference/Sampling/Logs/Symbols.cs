using System.Globalization;

namespace Capflow.Reference;

/// <summary>Reads a log's symbols as numbers, where they are.</summary>
internal static class Symbols
{
    // A double tells apart all numbers with no more digits.
    private const int MostExactDigits = 15;

    public static double? NumberIn(string symbol) =>
        double.TryParse(symbol, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && !double.IsNaN(value)
            ? value
            : null;

    public static bool MarksAGap(string symbol) =>
        symbol is "NA" or "N/A" or "#N/A" or "NaN" or "nan" or "null" or "NULL";

    /// <summary>Each symbol's value, with a decimal comma if the symbols show that they use one.</summary>
    public static double?[] Values(IReadOnlyList<string> symbols)
    {
        var hasDecimalComma = symbols.Any(symbol => symbol.Split(',') is [var whole, var fraction]
            && (fraction.Length != 3 || whole.TrimStart('-') is "0" or { Length: > 3 }));
        return [.. symbols.Select(symbol => NumberIn(hasDecimalComma ? symbol.Replace(',', '.') : symbol))];
    }

    /// <summary>
    /// The number that 1, 1.0 and 1,0 all spell. Null for a word, and for a code such as 01 or 1e3, whose spelling is
    /// what it means.
    /// </summary>
    public static double? QuantityIn(string symbol) => symbol.TrimStart('+', '-') switch
    {
        ['0', >= '0' and <= '9', ..] => null,
        [.., ',', '0'] or [.., ',', '0', '0'] => NumberIn(symbol.Replace(',', '.')),
        var text when text.ContainsAny('.', '+', '-') => NumberIn(symbol),
        { Length: <= MostExactDigits } text when text.All(char.IsAsciiDigit) => NumberIn(symbol),
        _ => null,
    };
}

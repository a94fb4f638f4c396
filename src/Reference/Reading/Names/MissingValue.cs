namespace Capflow.Reference.Tabular;

/// <summary>What programs print where a number failed. Such a cell is a fault, never a heading or a comment.</summary>
internal static class MissingValue
{
    private static readonly string[] Words = ["nan", "na", "n/a", "<na>", "null", "inf", "infinity", "∞"];
    private static readonly string[] SpreadsheetErrors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"];

    public static bool Is(string text) =>
        Words.Contains(text.TrimStart('+', '-'), StringComparer.OrdinalIgnoreCase) || IsSpreadsheetError(text);

    public static bool IsSpreadsheetError(ReadOnlySpan<char> start)
    {
        foreach (var error in SpreadsheetErrors)
        {
            if (start.StartsWith(error))
                return true;
        }

        return false;
    }
}

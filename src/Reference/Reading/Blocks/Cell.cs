using System.Globalization;

namespace Capflow.Reference.Tabular;

/// <summary>A number, a text or a blank.</summary>
/// <param name="Value">NaN unless the cell is a number.</param>
/// <param name="Text">The text, or how the file spelt the number.</param>
/// <param name="Aside">A second number in brackets, as in <c>100 (89%)</c>.</param>
internal readonly record struct Cell(double Value, string? Text = null, double? Aside = null)
{
    public static Cell Blank => new(double.NaN);

    public static Cell Of(string text) => text.Length == 0 ? Blank : new(double.NaN, text);

    /// <summary>A stored number. One that is not finite becomes its name, to be refused where it stands.</summary>
    public static Cell Of(double value) =>
        double.IsFinite(value) ? new(value) : Of(value.ToString(CultureInfo.InvariantCulture));
}

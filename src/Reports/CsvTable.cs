using System.Globalization;
using Capflow.Generator.Output;

namespace Capflow.Reports;

/// <summary>
/// A table of numbers and Capflow's own words. The notice that lets a later run replace the file is in a last column,
/// because a comment line would trip most CSV readers.
/// </summary>
internal static class CsvTable
{
    public static GeneratedFile Of(string name, string header, IEnumerable<object?[]> rows) => new(
        name,
        $"{header},generator\n" + string.Concat(rows.Select(Line)));

    private static string Line(object?[] cells, int index) =>
        $"{string.Join(',', cells.Select(Cell))},{(index == 0 ? Provenance.Notice : "")}\n";

    private static string? Cell(object? value) =>
        value is bool flag ? (flag ? "true" : "false") : Convert.ToString(value, CultureInfo.InvariantCulture);
}

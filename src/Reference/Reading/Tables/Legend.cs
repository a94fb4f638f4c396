using System.Text.RegularExpressions;

namespace Capflow.Reference.Tabular;

/// <summary>Weka's way with labels: letters over the columns, and <c>| b = light rain</c> after each row.</summary>
internal static partial class Legend
{
    /// <summary>The line up to its legend, or up to the <c>&lt;-- classified as</c> of the header.</summary>
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> line)
    {
        if (line.Contains("<--", StringComparison.Ordinal))
            return line[..line.IndexOf("<--")];

        var bar = line.IndexOf('|');
        var entry = line[(bar + 1)..].Trim();
        return bar > 0 && !entry.Contains('|') && Entry().IsMatch(entry) ? line[..bar] : line;
    }

    public static string? NameIn(string entry) =>
        Entry().Match(entry) is { Success: true } match ? match.Groups[1].Value : null;

    /// <summary>The table with the names of its last column as labels, and in place of the letters.</summary>
    public static Table AsLabels(Table table)
    {
        var last = table.Columns[^1];
        var names = table.Rows.ConvertAll(row => Cell.Of(NameIn(row.NameAt(last))!));
        var rows = table.Rows.Zip(names, (row, name) => row.With([.. row.Cells.Take(last), name]));
        var header = names.Count == table.Width - 1
            ? table.Header?.With([.. Enumerable.Repeat(Cell.Blank, table.Left), .. names])
            : table.Header;
        return new Table([.. rows], table.Columns[..^1], table.Frame, header, [last]);
    }

    [GeneratedRegex(@"^[a-z]{1,3} += (.+)$")]
    private static partial Regex Entry();
}

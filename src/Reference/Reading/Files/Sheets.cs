using System.Globalization;

namespace Capflow.Reference.Tabular;

/// <summary>A sheet of a workbook. It can be read only until the next one is asked for.</summary>
internal sealed record Sheet(string Name, bool IsHidden, Func<List<Row>> Read);

/// <summary>Picks the sheet to read, whatever the workbook's format. A sheet's rows stand for lines.</summary>
internal static class Sheets
{
    public static void RefuseOption(ReadOptions options)
    {
        if (options.Sheet is not null)
            throw new ChannelFormatException("the file is not a workbook, so --sheet does not apply");
    }

    /// <summary>Each call of <paramref name="sheets"/> goes through the workbook from its start.</summary>
    public static List<Block> Read(Func<IEnumerable<Sheet>> sheets, Reading reading) => Sections.Of(
        reading.Options.Sheet is { } wanted ? ReadChosen(sheets, wanted) : ReadOnlyOneWithNumbers(sheets(), reading),
        reading.Options);

    /// <summary>Adds a row. Only the numbers that are stored as text have a decimal mark.</summary>
    public static void AddRow(RowCollector rows, Cell[] cells, int line, ReadOptions options)
    {
        var texts = Array.ConvertAll(cells, cell => cell.Text ?? "");
        var decimalComma = options.DecimalComma ?? DecimalMark.IsComma([(line, texts)], isCommaSeparated: false);
        foreach (var cell in cells)
        {
            if (cell.Text is null)
                rows.Add(cell, line);
            else
                rows.Add(cell.Text, decimalComma, line);
        }

        rows.EndRow();
    }

    private static List<Row> ReadChosen(Func<IEnumerable<Sheet>> sheets, string wanted)
    {
        var names = sheets().Select(sheet => sheet.Name).ToList();
        var index = names.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) && number > 0)
            index = number - 1;
        if (index < 0 || index >= names.Count)
            throw new ChannelFormatException($"there is no sheet {Wording.Quote(wanted)}, only {List(names)}");

        return sheets().Skip(index).Take(1).SelectMany(sheet => sheet.Read()).ToList();
    }

    private static List<Row> ReadOnlyOneWithNumbers(IEnumerable<Sheet> sheets, Reading reading)
    {
        var (found, names, count) = (new List<Row>(), new List<string>(), 0);
        foreach (var sheet in sheets)
        {
            count++;
            if (!sheet.IsHidden && sheet.Read() is var rows && rows.Exists(row => row.Numbers > 0))
            {
                found = rows;
                names.Add(sheet.Name);
            }
        }

        if (names.Count > 1)
            throw new ChannelFormatException($"the sheets {List(names)} all hold numbers; choose one with --sheet");
        if (names.Count == 1 && count > 1)
            reading.Note($"Read the sheet {List(names)}, the only one that shows numbers.");
        return found;
    }

    private static string List(List<string> names) => string.Join(", ", names.Select(name => Wording.Quote(name)));
}

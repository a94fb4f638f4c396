using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Capflow.Reference.Tabular;

/// <summary>Reads an Excel workbook, .xlsx or .xls.</summary>
internal static class Workbook
{
    public static List<Block> Read(MemoryStream file, Reading reading)
    {
        file.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var workbook = ExcelReaderFactory.CreateReader(file);
        return Sheets.Read(() => SheetsOf(workbook, reading.Options), reading);
    }

    private static IEnumerable<Sheet> SheetsOf(IExcelDataReader workbook, ReadOptions options)
    {
        workbook.Reset();
        do
        {
            var isHidden = workbook.VisibleState is "hidden" or "veryhidden";
            yield return new Sheet(workbook.Name, isHidden, () => ReadSheet(workbook, options));
        }
        while (workbook.NextResult());
    }

    private static List<Row> ReadSheet(IExcelDataReader sheet, ReadOptions options)
    {
        // One cell in the far corner makes every cell before it.
        if ((long)sheet.RowCount * sheet.FieldCount > 2L * ChannelLimits.MaxEntries)
            throw RowCollector.TooLarge();

        var rows = new RowCollector();
        for (var line = 1; sheet.Read(); line++)
        {
            var cells = Enumerable.Range(0, sheet.FieldCount).Select(j => CellOf(sheet, j));
            Sheets.AddRow(rows, [.. cells], line, options);
        }

        return rows.Rows;
    }

    private static Cell CellOf(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => sheet.GetCellError(column) is null ? Cell.Blank : Cell.Of("#N/A"),
        double value => Cell.Of(value),
        DateTime date => Cell.Of(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        var other => Cell.Of(Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim()),
    };
}

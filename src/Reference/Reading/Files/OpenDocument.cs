using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Capflow.Reference.Tabular;

/// <summary>Reads an OpenDocument spreadsheet, .ods, a row at a time.</summary>
internal static class OpenDocument
{
    private const string Schemas = "urn:oasis:names:tc:opendocument:xmlns";

    private static readonly XNamespace Office = $"{Schemas}:office:1.0";
    private static readonly XNamespace Style = $"{Schemas}:style:1.0";
    private static readonly XNamespace Table = $"{Schemas}:table:1.0";
    private static readonly XNamespace Text = $"{Schemas}:text:1.0";

    public static List<Block> Read(ZipArchiveEntry content, Reading reading) =>
        Sheets.Read(() => SheetsOf(content, reading.Options), reading);

    private static IEnumerable<Sheet> SheetsOf(ZipArchiveEntry content, ReadOptions options)
    {
        var settings = new XmlReaderSettings { CloseInput = true, DtdProcessing = DtdProcessing.Prohibit };
        using var xml = XmlReader.Create(content.Open(), settings);
        var (style, hiddenStyles) = ((string?)null, new HashSet<string?>());
        while (xml.Read())
        {
            if (IsAt(xml, Style + "style"))
                style = xml.GetAttribute("name", Style.NamespaceName) ?? "";
            else if (IsAt(xml, Style + "table-properties") && Attribute(xml, "display") == "false")
                hiddenStyles.Add(style);
            else if (IsAt(xml, Table + "table"))
                yield return new(Attribute(xml, "name") ?? "", IsHidden(), () => ReadSheet(xml, options));
        }

        bool IsHidden() => Attribute(xml, "style-name") is { } name && hiddenStyles.Contains(name);
    }

    private static List<Row> ReadSheet(XmlReader xml, ReadOptions options)
    {
        var (rows, line) = (new RowCollector(), 1);
        using var sheet = xml.ReadSubtree();
        while (sheet.ReadToFollowing("table-row", Table.NamespaceName))
        {
            var end = (int)Math.Min(int.MaxValue, (long)line + Repeats(sheet, "number-rows-repeated"));
            var cells = ReadCells(sheet);

            // A sheet ends with a million empty rows, written once.
            for (; cells.Length > 0 && line < end; line++)
                Sheets.AddRow(rows, cells, line, options);
            if (cells.Length == 0)
                rows.AddGap("");
            line = end;
        }

        // A row stops at its last cell that is not empty.
        var width = rows.Rows.Count == 0 ? 0 : rows.Rows.Max(row => row.Length);
        if ((long)width * rows.Rows.Count > 2L * ChannelLimits.MaxEntries)
            throw RowCollector.TooLarge();
        return rows.Rows.ConvertAll(row => row.PaddedTo(width));
    }

    private static Cell[] ReadCells(XmlReader xml)
    {
        var (cells, blanks) = (new List<Cell>(), 0L);
        using var row = xml.ReadSubtree();
        while (row.Read())
        {
            if (!IsAt(row, Table + "table-cell") && !IsAt(row, Table + "covered-table-cell"))
                continue;

            var (repeats, cell) = (Repeats(row, "number-columns-repeated"), ReadCell(row));
            if (cell is { Value: double.NaN, Text: null })
            {
                blanks += repeats;
                continue;
            }

            if (cells.Count + blanks + repeats > 2 * ChannelLimits.MaxSymbols)
                throw RowCollector.TooLarge();
            cells.AddRange([.. Enumerable.Repeat(Cell.Blank, (int)blanks), .. Enumerable.Repeat(cell, repeats)]);
            blanks = 0;
        }

        return [.. cells];
    }

    // The text shows a number as it is formatted, and the attribute has all its digits.
    private static Cell ReadCell(XmlReader xml)
    {
        var isNumber = xml.GetAttribute("value-type", Office.NamespaceName) is "float" or "percentage" or "currency";
        var value = isNumber ? xml.GetAttribute("value", Office.NamespaceName) : null;
        var text = ReadText(xml);
        return value is null || MissingValue.IsSpreadsheetError(text)
            ? Cell.Of(text)
            : Cell.Of(double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture));
    }

    private static string ReadText(XmlReader xml)
    {
        var (text, isInParagraph) = (new StringBuilder(), false);
        using var cell = xml.ReadSubtree();
        while (cell.Read())
        {
            // A comment on the cell has paragraphs too, one level deeper.
            if (cell is { NodeType: XmlNodeType.Element, Depth: 1 })
                isInParagraph = IsAt(cell, Text + "p");
            if (isInParagraph)
                text.Append(cell is { NodeType: XmlNodeType.Element, LocalName: not "span" } ? " " : cell.Value);
        }

        return text.ToString().Trim();
    }

    private static bool IsAt(XmlReader xml, XName name) =>
        xml.NodeType == XmlNodeType.Element && xml.LocalName == name.LocalName
        && xml.NamespaceURI == name.NamespaceName;

    private static string? Attribute(XmlReader xml, string name) => xml.GetAttribute(name, Table.NamespaceName);

    private static int Repeats(XmlReader xml, string attribute) =>
        int.Parse(Attribute(xml, attribute) ?? "1", NumberStyles.None, CultureInfo.InvariantCulture);
}

using System.Text.Json;

namespace Capflow.Reference;

/// <summary>
/// Finds the tables in a JSON document: lists of lists, with the labels that lie beside them, lists of records, and
/// objects of objects. A line of such a table is its row, counted from 1.
/// </summary>
internal static class JsonTables
{
    // A larger document is streamed as a literal, without its labels.
    private const int LongestDocument = 3 << 20;

    private static readonly HashSet<string> NamesOfRows = Vocabulary.Of("index row rows rownames");
    private static readonly HashSet<string> NamesOfColumns = Vocabulary.Of("column columns col cols colnames");
    private static readonly HashSet<string> NamesOfBoth = Vocabulary.Of("labels classes names categories symbols");

    /// <summary>Null if the text is not JSON with names in it.</summary>
    public static List<Block>? TryRead(TextWindow text)
    {
        if (text.PeekPast(" \t\r\n", 1) is not ['{' or '['] || text.PeekAll(LongestDocument) is not { } json || !json.Contains('"'))
            return null;

        try
        {
            using var document = JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return [.. Find(document.RootElement, path: null, siblings: []).Where(block => block.Rows.Count > 0)];
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            // The second is for an escape that is half a character.
            return null;
        }
    }

    private static IEnumerable<Block> Find(JsonElement value, string? path, List<JsonProperty> siblings)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            var items = value.EnumerateArray().ToList();
            if (items.Count > 0 && items.TrueForAll(IsList))
                return [Matrix(items, path, siblings)];
            if (items.Count > 0 && items.TrueForAll(IsRecord))
                return [Records(items, labels: null, path)];
            return items.SelectMany((item, k) => Find(item, $"{path}[{k}]", siblings));
        }

        var members = value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().ToList() : [];
        var (names, values) = (members.ConvertAll(member => member.Name), members.ConvertAll(member => member.Value));
        if (members.Count > 1 && values.TrueForAll(IsRecord))
            return [Records(values, names, path) with { IsUnoriented = true }];
        if (IsRecord(value) && FourCounts.AreNamedBy([.. names]))
            return [Records([value], labels: null, path)];

        var inner = members.SelectMany(member => Find(member.Value, path is null ? member.Name : $"{path}.{member.Name}", [.. members, .. siblings])).ToList();
        return inner.Count == 0 && path is null && members.Count > 1 && values.TrueForAll(IsList) ? [Lists(values, names)] : inner;
    }

    private static bool IsScalar(JsonElement value) => value.ValueKind is not (JsonValueKind.Array or JsonValueKind.Object);

    private static bool IsList(JsonElement value) => value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(IsScalar);

    private static bool IsRecord(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && value.EnumerateObject().All(member => IsScalar(member.Value));

    private static Block Matrix(List<JsonElement> items, string? path, List<JsonProperty> siblings)
    {
        var (rows, columns) = (LabelsOf(Direction.Row, items.Count, siblings), LabelsOf(Direction.Column, items[0].GetArrayLength(), siblings));
        var cells = items.Select(item => item.EnumerateArray().Select(CellOf));
        var remarks = siblings.Where(member => member.Value.ValueKind == JsonValueKind.String).Select(member => $"{member.Name}: {member.Value}");
        return BlockOf(columns, rows, cells, path, string.Join('\n', remarks)) with { IsBare = rows is null && columns is null && items.TrueForAll(item => item.EnumerateArray().All(cell => cell.ValueKind != JsonValueKind.String)) };
    }

    private static List<string>? LabelsOf(Direction direction, int count, List<JsonProperty> siblings)
    {
        var (own, role) = direction == Direction.Row ? (NamesOfRows, Role.Input) : (NamesOfColumns, Role.Output);
        var lists = siblings.FindAll(member => IsList(member.Value) && member.Value.GetArrayLength() == count);
        return lists.Where(list => Words(list).Any(own.Contains) || (Roles.Of(list.Name) == role && list.Name != "target_names"))
            .Concat(lists.Where(list => Words(list).Any(NamesOfBoth.Contains) && !Words(list).Any(word => NamesOfRows.Contains(word) || NamesOfColumns.Contains(word))
                && (Roles.Of(list.Name) is null or Role.Either || list.Name == "target_names")))
            .Select(list => list.Value.EnumerateArray().Select(label => label.ToString()).ToList())
            .FirstOrDefault();

        static string[] Words(JsonProperty list) => Vocabulary.WordsOf(list.Name);
    }

    private static Block Records(List<JsonElement> records, List<string>? labels, string? path)
    {
        var keys = records.SelectMany(record => record.EnumerateObject()).Select(member => member.Name).Distinct().ToList();
        var cells = records.Select(record => keys.Select(key => record.TryGetProperty(key, out var value) ? CellOf(value) : Cell.Blank));
        return BlockOf(keys, labels, cells, path);
    }

    private static Block Lists(List<JsonElement> lists, List<string> names) =>
        BlockOf(null, names, lists.Select(list => list.EnumerateArray().Select(CellOf)), path: null) with { IsUnoriented = true };

    private static Block BlockOf(List<string>? header, List<string>? labels, IEnumerable<IEnumerable<Cell>> cells, string? path, string? remarks = null)
    {
        var rows = new RowCollector();
        rows.AddGap(remarks);
        if (header is not null)
            Add(labels is null ? null : "", header.Select(Cell.Of), line: 0);
        foreach (var (i, row) in cells.Index())
            Add(labels?[i], row, i + 1);
        return new Block(rows.Rows) { Name = path };

        void Add(string? label, IEnumerable<Cell> row, int line)
        {
            foreach (var cell in label is null ? row : row.Prepend(Cell.Of(label)))
                rows.Add(cell, line);
            rows.EndRow();
        }
    }

    private static Cell CellOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => Cell.Of(value.GetDouble()),
        JsonValueKind.String when Numeral.TryParse(value.GetString(), decimalComma: false, out var number) => new(number, value.GetString()),
        JsonValueKind.Null => Cell.Of("null"),
        _ => Cell.Of(value.ToString()),
    };
}

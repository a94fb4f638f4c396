using System.Globalization;

namespace Capflow.Reference;

/// <summary>
/// Picks the channel's table among a file's blocks. Each of the others must be a report of measures, or follow from it.
/// </summary>
internal static class Choice
{
    public static Table Pick(List<Block> blocks, Func<Block, Reading, Table> understand, Reading reading)
    {
        if (reading.Options.Table is { } wanted)
            return understand(Find(blocks, wanted), reading);
        if (blocks.Count == 1)
            return understand(blocks[0], reading);

        var tables = blocks.ConvertAll(block => Reading.Attempt(trial => understand(block, trial), reading.Options));
        var main = tables.FindIndex(table => table is not null && tables.TrueForAll(other => other == table || Follows(other, table)));
        if (main < 0)
        {
            var orWhole = blocks.Skip(1).All(block => block.Name is null && block.Rows[0].Gap is not null && !block.Titles.Any())
                && blocks.TrueForAll(block => block.Rows[^1].Length == blocks[0].Rows[^1].Length);
            throw new ChannelFormatException(
                $"the file holds {blocks.Count} different tables: {List(blocks)}; choose one with --table 1 "
                + $"or --table 2{(blocks.Count > 2 ? " and so on" : "")}"
                + (orWhole ? ", or pass --layout matrix if they are one" : ""));
        }

        foreach (var block in blocks.Where((_, k) => k != main))
            reading.Note($"Left out the numbers at {block.Place}, which follow from the table at {blocks[main].Place}.");
        return understand(blocks[main], reading);
    }

    private static bool Follows(Table? other, Table main) =>
        other is not null && (Shares.Restate(other, main) || Measures.Explain(other, main));

    private static Block Find(List<Block> blocks, string wanted) =>
        blocks.Find(block => wanted.Equals(block.Name, StringComparison.Ordinal))
        ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) ? blocks.ElementAtOrDefault(number - 1) : null)
        ?? throw new ChannelFormatException($"there is no table {Wording.Quote(wanted)}, only {List(blocks)}");

    private static string List(List<Block> blocks) =>
        Wording.List([.. blocks.Select((block, k) => $"{k + 1} at {block.Place}")]);
}

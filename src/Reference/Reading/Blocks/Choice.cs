using System.Globalization;

namespace Capflow.Reference.Tabular;

/// <summary>Picks the table that was asked for, or the one from which a file's others follow.</summary>
internal static class Choice
{
    public static Table Pick(List<Block> blocks, Func<Block, Reading, Table> understand, Reading reading)
    {
        if (reading.Options.Table is { } wanted)
            return understand(Find(blocks, wanted), reading);
        if (blocks.Count == 1)
            return understand(blocks[0], reading);

        var tables = blocks.ConvertAll(block => Reading.Attempt(trial => understand(block, trial), reading.Options));
        var main = tables.FindIndex(table => table is not null && tables.TrueForAll(other => Follows(other, table)));
        if (main < 0)
            throw Several(blocks);

        foreach (var other in Enumerable.Range(0, blocks.Count).Where(k => k != main))
            reading.Note($"Left out table {Name(blocks, other)}, which follows from table {Name(blocks, main)}.");
        return understand(blocks[main], reading);
    }

    private static bool Follows(Table? other, Table main) =>
        other == main || (other is not null && (Shares.Restate(other, main) || Measures.Explain(other, main)));

    private static Block Find(List<Block> blocks, string wanted)
    {
        var number = int.TryParse(wanted, CultureInfo.InvariantCulture, out var parsed) ? parsed : 0;
        return blocks.Find(block => block.Name == wanted) ?? blocks.ElementAtOrDefault(number - 1)
            ?? throw new ChannelFormatException($"there is no table {Wording.Quote(wanted)}, only {List(blocks)}");
    }

    private static ChannelFormatException Several(List<Block> blocks)
    {
        var mayBeOne = blocks.TrueForAll(block => block.Name is null) && blocks.Skip(1).All(block =>
            block.Rows[0] is { Gap: not null, IsMostlyNumbers: true } top && top.Length == blocks[0].Rows[^1].Length);
        return new($"the file holds different tables: {List(blocks)}; choose one as with --table 1"
            + (mayBeOne ? ", or pass --layout matrix if they are one" : ""));
    }

    private static string Name(List<Block> blocks, int k) => $"{k + 1} ({blocks[k].Place})";

    private static string List(List<Block> blocks) => Wording.List([.. blocks.Select((_, k) => Name(blocks, k))]);
}

namespace Capflow.Reference.Tabular;

/// <summary>A column of what may be a long table or a log.</summary>
internal sealed class Field(int index, string name, List<Row> rows)
{
    /// <summary>Fewer lines of small numbers may fall into a pattern by chance.</summary>
    public const int ConvincingHeight = 6;

    private static readonly HashSet<string> NamesOfValues =
        Vocabulary.Of("count counts freq frequency n size value weight p prob probability");

    /// <summary>The file's column, from 0.</summary>
    public int Index => index;

    public string Name => name;

    public List<Row> Rows => rows;

    /// <summary>Each line's symbol. A printed index names only the first line of a group.</summary>
    public string[] Symbols => field ??= FillDown();

    public string[] Alphabet => field ??= [.. Symbols.Distinct()];

    public bool Repeats => Alphabet.Length < rows.Count;

    public bool HasWords => rows[0].IsWord(index) && 2 * rows.Count(row => double.IsNaN(row[index])) > rows.Count;

    public bool IsNamedValue => Vocabulary.WordsOf(name) is [var word] && NamesOfValues.Contains(word) && !HasWords;

    /// <summary>Whether, beside a column of counts, its name says that it is made from them.</summary>
    public bool IsNamedShare => IsNamedValue || SummaryNames.MentionsMeasure(name);

    /// <summary>A few symbols over and over, or every class number up to some last.</summary>
    public bool IsOfClasses => Repeats && (HasWords || (rows.Count >= ConvincingHeight && IsOfFewNumbers));

    private bool IsOfFewNumbers =>
        3 * Alphabet.Length <= rows.Count || Numbering.IsIndex([.. rows.Select(row => row[index]).Distinct().Order()]);

    private string[] FillDown()
    {
        // 1 and 1.0 are one symbol, spelt as it first was.
        var (symbols, spellings) = (new string[rows.Count], new Dictionary<double, string>());
        foreach (var (k, row) in rows.Index())
        {
            symbols[k] = row.IsBlank(index) && k > 0 ? symbols[k - 1] : row.NameAt(index);
            if (!double.IsNaN(row[index]) && !spellings.TryAdd(row[index], symbols[k]))
                symbols[k] = spellings[row[index]];
        }

        return symbols;
    }
}

using System.Globalization;

namespace Capflow.Reference;

/// <summary>The symbols seen on one side of a channel, numbered as they first appear, and how often each was.</summary>
internal sealed class Alphabet
{
    // With this many sightings of every other symbol, one that is seen once is not of their kind.
    private const int Frequent = 10;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indices =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> _symbols = [];
    private readonly List<long> _counts = [];

    public int Size => _symbols.Count;

    public string this[int index] => _symbols[index];

    public int Add(ReadOnlySpan<char> symbol, int sightings = 1)
    {
        if (!_indices.TryGetValue(symbol, out var index))
        {
            index = _symbols.Count;
            _symbols.Add(symbol.ToString());
            _counts.Add(0);
            _indices.Dictionary.Add(_symbols[index], index);
        }

        _counts[index] += sightings;
        return index;
    }

    public long CountOf(string symbol) => _counts[_indices[symbol]];

    /// <summary>Whether a symbol is a word among numbers, or a rare word among frequent symbols.</summary>
    public bool StandsOut(string symbol)
    {
        var others = Seen().Where(index => _symbols[index] != symbol).ToList();
        return NumberIn(symbol) is null
            && (others.All(index => NumberIn(_symbols[index]) is not null)
                || others.All(index => _counts[index] >= Frequent));
    }

    /// <summary>The matrix's order: by value if all symbols are numbers, else as they appeared.</summary>
    public int[] Ordered() => Seen().All(index => NumberIn(_symbols[index]) is not null)
        ? [.. Seen().OrderBy(index => NumberIn(_symbols[index]))]
        : [.. Seen()];

    private IEnumerable<int> Seen() => Enumerable.Range(0, Size).Where(index => _counts[index] > 0);

    private static double? NumberIn(string symbol) =>
        double.TryParse(symbol, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
}

namespace Capflow.Reference.Tabular;

/// <summary>What every step of reading one file shares: the caller's options, and the decisions so far.</summary>
internal sealed class Reading(ReadOptions? options)
{
    public ReadOptions Options { get; } = options ?? new ReadOptions();

    private List<string> Notes { get; init; } = [];

    /// <summary>Tries a step without its notes; null if it refuses.</summary>
    public static Table? Attempt(Func<Reading, Table> step, ReadOptions? options = null)
    {
        try
        {
            return step(new Reading(options));
        }
        catch (ChannelFormatException)
        {
            return null;
        }
    }

    /// <summary>The same reading, for a step that knows more than the caller said.</summary>
    public Reading With(ReadOptions known) => new(known) { Notes = Notes };

    /// <summary>Holds the sentence back, so that a refusal is not buried under notes.</summary>
    public void Note(string sentence) => Notes.Add(sentence);

    public void DeliverNotes()
    {
        foreach (var note in Notes.Distinct())
            Options.Note?.Invoke(note);
    }
}

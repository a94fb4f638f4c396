using System.CommandLine;
using Capflow.Reference;

namespace Capflow.Cli.Options;

/// <summary>The options that say how a log of observations becomes a channel.</summary>
internal sealed class SampleOptions
{
    private readonly Option<string?> _columns = Checked.Text(
        "--columns", "IN,OUT", "With --samples: the columns to use, by name or by number from 1");

    private readonly Option<int?> _bins = Checked.Integer(
        "--bins",
        "K",
        "With --samples: group numeric outputs into K bins of about equal count",
        min: 2,
        max: ChannelLimits.MaxSymbols);

    private readonly ChoiceOption<bool?> _strayLines = new(
        "--stray-lines",
        "With --samples: what becomes of lines that are unlike the others",
        ("auto", null),
        ("drop", false),
        ("keep", true));

    public SampleOptions() => _columns.Validators.Add(result =>
    {
        if (result.Tokens is [{ Value: var text }] && PairIn(text) is null)
            result.AddError($"{_columns.Name} takes two names or numbers with a comma between them, not '{text}'.");
    });

    public IEnumerable<Option> All => [_columns, _bins, _strayLines];

    /// <exception cref="ChannelFormatException">The log is malformed, or does not suit the options.</exception>
    public Channel Tally(Stream log, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var format = new SampleFormat
        {
            Columns = PairIn(parsed.GetValue(_columns)),
            Bins = parsed.GetValue(_bins),
            KeepStrayLines = _strayLines.Read(parsed),
        };
        return SampleReader.Tally(TextDecoding.Open(log, terminal.Note), format, terminal.Note, cancellation);
    }

    private static (string, string)? PairIn(string? text) =>
        text?.Split(',', StringSplitOptions.TrimEntries) is [[_, ..] input, [_, ..] output] ? (input, output) : null;
}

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

    public IEnumerable<Option> All => [_columns, _bins];

    /// <exception cref="ChannelFormatException">The log is malformed, or does not suit the options.</exception>
    public Channel Tally(Stream log, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        if (All.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } given)
            throw new UsageException($"{given.Name} is not built yet.");
        return SampleReader.Read(TextDecoding.Open(log, terminal.Note), terminal.Note, cancellation);
    }
}

using System.CommandLine;
using Capflow.Cli.Printing;
using Capflow.Generator.Output;
using Capflow.Reference;

namespace Capflow.Cli.Options;

/// <summary>The options that say which channel a command works on.</summary>
internal sealed class ChannelOptions
{
    private const string StandardInput = "-";

    private readonly LayoutOptions _layout = new();
    private readonly SampleOptions _log = new();

    public Option<string?> Matrix { get; } = Checked.Text(
        "--matrix", "FILE",
        "The channel, also as a bare word: text, JSON, .xlsx, .ods, .npy, .mat or .mtx; - is standard input");

    public Option<string?> Samples { get; } = Checked.Text(
        "--samples", "FILE", "In place of --matrix: observations, one 'input output' pair a line");

    public Option<int?> Inputs { get; } = Checked.Integer("--n", "N", "Inputs; with a matrix, checked against it");

    public Option<int?> Outputs { get; } = Checked.Integer("--m", "M", "Outputs, likewise");

    /// <summary>Whether to show how a table was understood, when reading it took a decision.</summary>
    public bool ShowsCorner { get; init; } = true;

    public IEnumerable<Option> All => [Matrix, Samples, Inputs, Outputs, .. _layout.All, .. _log.All];

    public bool NamesAFile(ParseResult parsed) => (parsed.GetValue(Matrix) ?? parsed.GetValue(Samples)) is not null;

    /// <exception cref="UsageException">The matrix is absent, unreadable, malformed or of another size.</exception>
    public async Task<Channel> ReadAsync(ParseResult parsed, Terminal terminal, CancellationToken cancellation) =>
        await ReadAsync(parsed.GetValue(Matrix), parsed, terminal, cancellation);

    /// <summary>
    /// Every channel named, for a command that lets <see cref="Matrix"/> repeat. They are all of one size.
    /// </summary>
    public async Task<IReadOnlyList<Channel>> ReadAllAsync(
        ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        List<Channel> channels = NamesAFile(parsed) ? [await ReadAsync(parsed, terminal, cancellation)] : [];
        foreach (var token in parsed.GetResult(Matrix)?.Tokens.Skip(1) ?? [])
        {
            var channel = await ReadAsync(token.Value, parsed, terminal, cancellation);
            if ((channel.Inputs, channel.Outputs) != (channels[0].Inputs, channels[0].Outputs))
            {
                throw new UsageException(
                    $"{NameOf(token.Value)} has {Phrases.Size(channel)}, "
                    + $"but the first matrix has {Phrases.Size(channels[0])}.");
            }

            channels.Add(channel);
        }

        return channels;
    }

    private async Task<Channel> ReadAsync(
        string? matrix, ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var samples = parsed.GetValue(Samples);
        var path = matrix ?? samples
            ?? throw new UsageException("Give the channel with --matrix FILE or --samples FILE; - is standard input.");
        if (samples is not null && _layout.All.Prepend(Matrix).FirstOrDefault(IsGiven) is { } unsuitable)
            throw new UsageException($"{unsuitable.Name} cannot be used with --samples.");
        if (samples is null && _log.All.FirstOrDefault(IsGiven) is { } forLogs)
            throw new UsageException($"{forLogs.Name} needs --samples, not --matrix.");

        List<string> decisions = [];
        var options = _layout.Read(parsed) with { Note = decisions.Add };
        Channel Parse(Stream stream) => samples is null
            ? ChannelReader.Read(stream, options)
            : _log.Tally(stream, parsed, terminal, cancellation);

        // A read from a terminal or a pipe cannot be cancelled, only abandoned.
        var channel = await Task.Run(() => Read(path, terminal.In, Parse), cancellation).WaitAsync(cancellation);

        decisions.ForEach(terminal.Note);
        if (ShowsCorner && decisions.Count > 0)
        {
            terminal.Note($"Understood {Phrases.Size(channel)}:");
            TextTable.Print(terminal.Error, new ChannelTable(channel).Corner());
        }

        CheckSize(Inputs, channel.Inputs, "row");
        CheckSize(Outputs, channel.Outputs, "column");
        return channel;

        bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

        void CheckSize(Option<int?> option, int actual, string noun)
        {
            if (parsed.GetValue(option) is { } stated && stated != actual)
            {
                throw new UsageException(
                    $"{option.Name} is {stated}, but {NameOf(path)} has {Phrases.Count(actual, noun)}.");
            }
        }
    }

    private static Channel Read(string path, Stream standardInput, Func<Stream, Channel> parse)
    {
        try
        {
            using var file = path == StandardInput ? null : OpenShared(path);
            return parse(file ?? standardInput);
        }
        catch (ChannelFormatException exception)
        {
            throw new UsageException($"{NameOf(path)}: {exception.Message}", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var reason = InputFile.WhyUnreadable(path, exception);
            throw new UsageException($"Cannot read {NameOf(path)}: {reason}.", exception);
        }
    }

    // Excel holds an open workbook for writing.
    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private static string NameOf(string path) => path == StandardInput ? "standard input" : $"'{path}'";
}

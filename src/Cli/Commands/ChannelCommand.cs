using System.CommandLine;
using System.CommandLine.Parsing;
using Capflow.Cli.Options;
using Capflow.Cli.Printing;
using Capflow.Reference;

namespace Capflow.Cli.Commands;

/// <summary><c>capflow channel</c>: a file's channel as CSV, or with a subcommand a standard one.</summary>
internal sealed class ChannelCommand : CapflowCommand
{
    private readonly ChannelOptions _channel = new() { ShowsCorner = false };
    private readonly ReportOptions _report = new();

    private readonly Option<bool> _withLabels = new("--with-labels")
    {
        Description = "Print the names of the inputs and outputs too",
    };

    public ChannelCommand(Terminal terminal)
        : base("channel", "Print a channel as clean CSV: a file's, as it was read, or a standard one.", terminal)
    {
        AddOptions([.. _channel.All, _withLabels, _report.JsonFlag]);
        foreach (var family in ChannelFamily.All())
            Subcommands.Add(new FamilyCommand(family, terminal));
    }

    protected override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (!_channel.NamesAFile(parsed))
        {
            var families = string.Join(", ", Subcommands.Select(family => family.Name));
            throw new UsageException($"Name a command ({families}), or give --matrix FILE or --samples FILE.");
        }

        var channel = await _channel.ReadAsync(parsed, Terminal, cancellation);
        return Print(channel, _report.WantsJson(parsed), parsed.GetValue(_withLabels), Terminal, cancellation);
    }

    private static ExitCode Print(
        Channel channel, bool asJson, bool withLabels, Terminal terminal, CancellationToken cancellation)
    {
        var table = new ChannelTable(channel);
        if (asJson)
        {
            Json.Print(terminal.Out, table.ToJson());
            return ExitCode.Done;
        }

        foreach (var line in table.ToCsv(withLabels))
        {
            cancellation.ThrowIfCancellationRequested();
            terminal.Out.WriteLine(line);
        }

        return ExitCode.Done;
    }

    private sealed class FamilyCommand : CapflowCommand
    {
        private readonly ChannelFamily _family;
        private readonly ReportOptions _report = new();

        public FamilyCommand(ChannelFamily family, Terminal terminal)
            : base(family.Name, family.Description, terminal)
        {
            _family = family;
            AddOptions([.. family.Options, _report.JsonFlag]);
        }

        protected override Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellation)
        {
            if (parsed.CommandResult.Parent is CommandResult parent
                && parent.Children.OfType<OptionResult>().FirstOrDefault(option => !option.Implicit) is { } stray)
                throw new UsageException($"{stray.Option.Name} cannot stand before {Name}.");

            return Task.FromResult(
                Print(_family.Make(parsed), _report.WantsJson(parsed), withLabels: false, Terminal, cancellation));
        }
    }
}

using System.CommandLine;
using System.CommandLine.Help;
using Capflow.Cli.Commands;
using Capflow.Cli.Serial;
using Capflow.Generator;
using Capflow.Generator.Tools;

namespace Capflow.Cli;

/// <summary>The whole program as a function of its arguments and streams, so tests can run it in process.</summary>
internal static class CapflowApp
{
    private const string Description =
        "Generates circuits that compute a channel's capacity, with a certified interval.";

    private static readonly OrderedDictionary<string, Func<Terminal, Command>> Commands = new()
    {
        ["emit"] = terminal => new EmitCommand(terminal),
        ["emulate"] = terminal => new EmulateCommand(terminal),
        ["cosim"] = terminal => new CosimCommand(terminal),
        ["synth"] = terminal => new SynthCommand(terminal),
        ["board"] = terminal => new BoardCommand(terminal),
        ["explore"] = terminal => new ExploreCommand(terminal),
        ["analog"] = terminal => new AnalogCommand(terminal),
        ["experiments"] = terminal => new ExperimentsCommand(terminal),
        ["solve"] = terminal => new SolveCommand(terminal),
        ["channel"] = terminal => new ChannelCommand(terminal),
    };

    public static async Task<int> RunAsync(
        string[] args, Stream input, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var terminal = new Terminal(input, output, error);
        try
        {
            // Without response files, a path may begin with '@'.
            var parsed = CreateRoot(terminal, args.FirstOrDefault())
                .Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            ParseErrors.ThrowIfAny(parsed);
            return await parsed.InvokeAsync(Invocation(terminal), cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Note("Interrupted.");
            return (int)ExitCode.Interrupted;
        }
        catch (Exception exception) when (ExitCodeFor(exception) is { } exitCode)
        {
            terminal.Note(exception.Message);
            return (int)exitCode;
        }
    }

    // Setting up every command's options would slow the start of the one that is named.
    private static Command CreateRoot(Terminal terminal, string? firstWord)
    {
        var root = new Command("capflow", Description) { new HelpOption(), new VersionOption() };
        var isCommand = firstWord is not null && Commands.ContainsKey(firstWord);
        foreach (var (name, create) in Commands)
        {
            if (!isCommand || name == firstWord)
                root.Subcommands.Add(create(terminal));
        }

        return root;
    }

    // Signals and exceptions are handled here and in Program, once for every command.
    private static InvocationConfiguration Invocation(Terminal terminal) => new()
    {
        Output = terminal.Out,
        Error = terminal.Error,
        EnableDefaultExceptionHandler = false,
        ProcessTerminationTimeout = null,
    };

    // Any other exception is a defect in Capflow, and keeps its stack trace.
    private static ExitCode? ExitCodeFor(Exception exception) => exception switch
    {
        UsageException or GeneratorException or IOException or UnauthorizedAccessException => ExitCode.BadInput,
        ToolException or BoardException => ExitCode.ToolFailed,
        _ => null,
    };
}

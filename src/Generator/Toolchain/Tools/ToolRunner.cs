using System.ComponentModel;
using System.Text;
using CliWrap;

namespace Capflow.Generator.Tools;

/// <summary>Runs outside programs in one folder. No shell is involved, so arguments need no quoting.</summary>
internal sealed record ToolRunner(string WorkingDirectory)
{
    // ENOENT on Unix and ERROR_FILE_NOT_FOUND on Windows.
    private const int FileNotFound = 2;

    // When lines are streamed, this many are kept for the result and for error messages.
    private const int StreamedLinesKept = 50;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Added to the environment that the program inherits.</summary>
    public Dictionary<string, string?> Variables { get; init; } = [];

    /// <summary>
    /// Receives each line of standard output as it is printed; the result then holds only the last lines.
    /// If it throws, the program is ended and the exception reaches the caller.
    /// </summary>
    public Action<string>? OnOutputLine { get; init; }

    /// <summary>
    /// Runs the tool to its end, whatever its exit code. A time-out or cancellation kills it and its children.
    /// </summary>
    /// <exception cref="ToolException">The tool is missing, could not start or timed out.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was signalled.</exception>
    public async Task<ToolResult> RunAsync(
        Tool tool, IEnumerable<string> arguments, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(Timeout);

        var output = OnOutputLine is null ? new() : new LineCapture(StreamedLinesKept, OnOutputLine, stop.Cancel);
        var errors = new LineCapture();
        var command = new Command(tool.Executable)
            .WithArguments(arguments)
            .WithWorkingDirectory(WorkingDirectory)
            .WithEnvironmentVariables(Variables)
            .WithValidation(CommandResultValidation.None)
            .WithStandardOutputPipe(PipeTarget.ToDelegate(output.Add, Encoding.UTF8))
            .WithStandardErrorPipe(PipeTarget.ToDelegate(errors.Add, Encoding.UTF8));
        var commandLine = $"{tool.Executable} {command.Arguments}".TrimEnd();

        try
        {
            var result = await command.ExecuteAsync(stop.Token).ConfigureAwait(false);
            output.ThrowIfListenerFailed();

            // Ctrl-C reaches the child too, and its death must not pass for a failure of the tool.
            cancellation.ThrowIfCancellationRequested();
            return new ToolResult(commandLine, result.ExitCode, output.Text, errors.Text);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            output.ThrowIfListenerFailed();
            throw ToolException.TimedOut(commandLine, Timeout, output.Text + errors.Text);
        }
        catch (Win32Exception exception)
        {
            var cause = (Win32Exception)exception.GetBaseException();
            throw cause.NativeErrorCode == FileNotFound && Directory.Exists(WorkingDirectory)
                ? ToolException.Missing(tool, cause)
                : ToolException.CouldNotStart(commandLine, cause);
        }
    }
}

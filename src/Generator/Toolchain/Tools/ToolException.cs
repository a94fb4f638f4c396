namespace Capflow.Generator.Tools;

/// <summary>An outside program is missing, failed or timed out. The message says what ran and what to do.</summary>
public sealed class ToolException : Exception
{
    private const int TailLines = 12;

    private ToolException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }

    internal static ToolException Missing(Tool tool, Exception cause) => new(
        $"{tool.Executable} was not found; install it with `sudo apt install {tool.DebianPackage}`.", cause);

    internal static ToolException CouldNotStart(string commandLine, Exception cause) =>
        new($"`{commandLine}` could not start: {cause.Message.TrimEnd('.')}.", cause);

    internal static ToolException Failed(ToolResult result) =>
        new($"`{result.CommandLine}` failed with exit code {result.ExitCode}{Tail(result.Output)}");

    internal static ToolException NoResult(ToolResult result) =>
        new($"`{result.CommandLine}` gave no result{Tail(result.Output)}");

    internal static ToolException TimedOut(string commandLine, TimeSpan timeout, string output) =>
        new($"`{commandLine}` did not finish within {timeout.TotalSeconds:0.###} s{Tail(output)}");

    private static string Tail(string output)
    {
        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries).TakeLast(TailLines).ToList();
        return lines.Count == 0 ? "." : $"; its output ends:{string.Concat(lines.Select(line => $"\n  {line}"))}";
    }
}

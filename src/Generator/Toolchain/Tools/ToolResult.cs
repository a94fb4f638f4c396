namespace Capflow.Generator.Tools;

/// <summary>What an outside program printed, and how it ended.</summary>
internal sealed record ToolResult(string CommandLine, int ExitCode, string StandardOutput, string StandardError)
{
    /// <summary>Standard output, then standard error: tools disagree on where diagnostics belong.</summary>
    public string Output => StandardOutput + StandardError;

    /// <exception cref="ToolException">The exit code is not 0.</exception>
    public ToolResult EnsureSuccess() => ExitCode == 0 ? this : throw ToolException.Failed(this);
}

namespace Capflow.Cli;

/// <summary>How a command ended. Scripts rely on these numbers.</summary>
internal enum ExitCode
{
    Done = 0,

    /// <summary>A mismatch, or no convergence. The result is still printed.</summary>
    CheckFailed = 1,

    BadInput = 2,

    /// <summary>An outside program is missing or failed, or a board did.</summary>
    ToolFailed = 3,

    /// <summary>What a shell reports for Ctrl-C.</summary>
    Interrupted = 130,
}

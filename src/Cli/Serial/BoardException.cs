namespace Capflow.Cli.Serial;

/// <summary>A board is silent, or did not do as it was asked. The message says what to look at.</summary>
internal sealed class BoardException(string message, Exception? innerException = null)
    : Exception(message, innerException);

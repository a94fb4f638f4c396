namespace Capflow.Generator;

/// <summary>A bad setting or an unusable folder. The message says what to change.</summary>
/// <param name="message">One sentence for the user.</param>
/// <param name="innerException">The failure behind this one, if any.</param>
public sealed class GeneratorException(string message, Exception? innerException = null)
    : Exception(message, innerException);

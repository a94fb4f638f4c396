namespace Capflow.Generator;

/// <summary>How a core trades area for time. Its results are the same, bit for bit, either way.</summary>
public enum Architecture
{
    /// <summary>An operator for every scalar, and a few dozen cycles an iteration.</summary>
    Parallel = 0,

    /// <summary>Vectors and matrices in RAM, streamed through a few shared operators.</summary>
    Folded = 1,
}

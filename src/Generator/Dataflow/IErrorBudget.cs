namespace Capflow.Generator.Dataflow;

/// <summary>
/// What the chosen formats do to the signals: all that a <see cref="Graph.Margin"/> may be derived from. Only signals
/// made before the margin can be asked about.
/// </summary>
public interface IErrorBudget
{
    /// <summary>
    /// The most that a node's result can differ from its operation applied exactly to the same operands. For a
    /// stochastic matrix: the largest total variation distance between a row and its rounded self.
    /// </summary>
    double ErrorOf(Signal signal);

    /// <summary>The value of the signal's last bit.</summary>
    double UlpOf(Signal signal);

    /// <summary>The greatest value that the signal can take.</summary>
    double HighestOf(Signal signal);

    /// <summary>A constant or a matrix as it is rounded; empty if it is unknown at power-up.</summary>
    double[] ValuesOf(Signal signal);
}

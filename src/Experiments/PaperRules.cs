using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>The two algorithms as Beretta et al. run them.</summary>
internal static class PaperRules
{
    public const double LeastMove = 1e-4;
    public const int MostSteps = 10_000;

    // The solver counts the start as an iteration, and the paper does not.
    public static SolverOptions BlahutArimoto { get; } =
        new() { Method = SolverMethod.BlahutArimoto, StopOnMove = LeastMove, MaxIterations = MostSteps + 1 };

    public static SolverOptions Flow { get; } = BlahutArimoto with { Method = SolverMethod.Flow, PlainRelu = true };
}

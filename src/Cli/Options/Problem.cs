using Capflow.Reference;

namespace Capflow.Cli.Options;

/// <summary>What a core's first run is asked, for the reference solver to answer too.</summary>
internal sealed record Problem(Channel Channel, CostBudget? Budget, IReadOnlyList<string>? InputLabels)
{
    public CapacityResult Solve(CancellationToken cancellation) =>
        CapacitySolver.Solve(Channel, new SolverOptions { Budget = Budget }, cancellation);
}

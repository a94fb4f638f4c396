namespace Capflow.Reference;

/// <summary>Finds a channel's capacity in double precision, as an interval that is certain to contain it.</summary>
public static class CapacitySolver
{
    /// <summary>
    /// Iterates until the bounds meet the tolerance, the iterations or the precision run out, or the method's next
    /// step would leave the simplex. Unobserved inputs take no part, and get weight 0.
    /// </summary>
    /// <exception cref="ArgumentException">An option does not suit the channel or the method.</exception>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was signalled.</exception>
    public static CapacityResult Solve(
        Channel channel, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(channel);
        options ??= new SolverOptions();
        if (options.Budget is { Costs.Count: var costs } && costs != channel.Inputs)
            throw new ArgumentException($"There are {costs} costs for {channel.Inputs} inputs.", nameof(options));
        if (options is { Budget: not null, Method: not SolverMethod.Auto })
            throw new ArgumentException($"Only {nameof(SolverMethod.Auto)} can keep a budget.", nameof(options));
        if (options is { PlainRelu: true, Method: not SolverMethod.Flow })
            throw new ArgumentException($"Only {nameof(SolverMethod.Flow)} has a ReLU.", nameof(options));
        if (options is { Method: SolverMethod.Auto } and ({ StopOnMove: not null } or { StartSeed: not null }))
            throw new ArgumentException($"{nameof(SolverMethod.Auto)} has its own start and stop.", nameof(options));

        return channel.UnobservedInputs.Count == 0
            ? Run(channel, options, cancellation)
            : RunOnObserved(channel, options, cancellation);
    }

    private static CapacityResult RunOnObserved(Channel channel, SolverOptions options, CancellationToken cancellation)
    {
        var observed = channel.ObservedInputs;
        if (options.Budget is { } budget)
        {
            if (budget.Budget < CostBudget.LeastCost(channel, budget.Costs))
                throw new ArgumentException("The budget must cover the cheapest observed input.", nameof(options));
            options = options with { Budget = budget.Restrict(observed) };
        }

        var result = Run(channel.Restrict(observed), options, cancellation);
        var z = new double[channel.Inputs];
        foreach (var (input, weight) in observed.Zip(result.Distribution))
            z[input] = weight;
        return result with { Distribution = z.AsReadOnly() };
    }

    private static CapacityResult Run(Channel channel, SolverOptions options, CancellationToken cancellation)
    {
        var spending = options.Budget is null ? Spending.Unlimited(channel.Inputs) : Spending.Within(options.Budget);
        var referee = new Referee(channel, spending, options, cancellation);
        var z = options.StartSeed is { } seed ? Simplex.Draw(channel.Inputs, seed) : spending.Interior();
        referee.Judge(z);
        if (options.StopOnMove is not null)
        {
            var reason = RunUntilStill(referee, options, z);
            return referee.Result(referee.Verdict == StopReason.Converged ? StopReason.Converged : reason);
        }

        return referee.Result(options.Method == SolverMethod.Auto
            ? new NewtonMethod(referee, spending, cancellation).Run(z)
            : RunFirstOrder(referee, options, z));
    }

    private static StopReason RunFirstOrder(Referee referee, SolverOptions options, double[] z)
    {
        var velocity = Velocity.For(options, z.Length);
        while (referee.Verdict is null && UpdateRules.TryStep(options, referee.Divergences, z, velocity))
            referee.Judge(z);
        return referee.Verdict ?? StopReason.LeftSimplex;
    }

    private static StopReason RunUntilStill(Referee referee, SolverOptions options, double[] z)
    {
        var (before, velocity) = (new double[z.Length], Velocity.For(options, z.Length));
        for (var iterations = 1; iterations < options.MaxIterations; iterations++)
        {
            z.CopyTo(before, 0);
            if (!UpdateRules.TryStep(options, referee.Divergences, z, velocity))
                return StopReason.LeftSimplex;
            referee.Judge(z);
            if (Simplex.Distance(before, z) < options.StopOnMove)
                return StopReason.SmallMove;
        }

        return StopReason.OutOfIterations;
    }
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Reference;

namespace Capflow.Generator.Circuits;

/// <summary>
/// A price on the inputs' costs, steered until z spends just under its budget. Costs are scaled to run from 0 to 1, so
/// their units change nothing. docs/counting.md says why the bounds hold at any price.
/// </summary>
internal sealed class BudgetSignals
{
    /// <summary>The least budget, as a share of the way from the cheapest cost to the dearest.</summary>
    public const double LeastShare = 1.0 / 128;

    private const int SpreadBits = 12;
    private const int PortBits = 20;

    // The relative error of a few operations in double precision, with room to spare.
    private const double DoubleError = 1.0 / (1L << 49);

    private readonly Signal _integral;
    private readonly Signal _error;

    public static double T(string n, double d) => Environment.GetEnvironmentVariable(n) is { } v ? double.Parse(v) : d;

    public BudgetSignals(Signal z, ChannelSource channel, CostBudget budget, bool hasPort)
    {
        var graph = z.Graph;
        var (cheapest, span) = ScaleOf(budget, channel);
        var builtIn = Math.Min((budget.Budget - cheapest) / span, 2);
        var share = Math.Min(builtIn, 1);

        // No cost is rounded up and no budget down, so the overcharge is never above the true one.
        var slack = DoubleError * (4 + 2 * Math.Abs(cheapest) / span);
        var cost = graph.Constant("cost", [.. budget.Costs.Select(c => Math.Clamp((c - cheapest) / span, 0, 1) - slack)])
            .Named("cost", "from 0 for the cheapest input to 1 for the dearest")
            .Magnified(T("CM", 1) / share)
            .Rounded(Rounding.Down);
        var own = graph.Constant("own_budget", builtIn).WithPrecisionOf(cost).Rounded(Rounding.Up);
        var (allowed, portError) = hasPort ? FromPort(own, budget, cheapest, span) : (own, _ => 0);
        Overcharge = (cost - allowed).Named("overcharge", "each input's cost less the budget");

        var spent = z.Dot(Overcharge).Named("overspend").WithPrecisionOf(cost).Rounded(Rounding.Up);
        var margin = graph.Margin(errors => 1.5 * (2 * errors.UlpOf(cost) + portError(errors) + 2 * slack))
            .Named("cost_margin").WithPrecisionOf(cost);
        var worst = (spent + margin).Named("overspend_at_worst");
        IsKept = worst.IsBelow(0).Named("keeps_budget");

        // The price times the budget is about a bit, so this underspend widens the interval by part of the tolerance.
        var aim = graph.Margin(errors => T("AIM", 8) * share * errors.UlpOf(channel.C) / 2).Named("aim").WithPrecisionOf(cost);
        _error = OverSpread(z, (worst + aim).Named("miss"));

        var highest = Math.Min(Certificate.Ceiling(channel.P) / (hasPort ? LeastShare : share), T("PMAX", 256));
        _integral = graph.State("price_base", 0, 0, highest).Magnified(T("PM", 1));
        var price = (_integral + (T("KP", 0.625) * _error).Named("price_push").WithPrecisionOf(_integral)).Named("price_raw")
            .Clamp(0, highest).Named("price", "in bits for a unit of cost");
        Toll = (price * Overcharge).Named("toll").WithPrecisionOf(channel.C).Rounded(Rounding.Down);
    }

    public Signal Overcharge { get; }

    /// <summary>At most the price times each input's true cost less the budget.</summary>
    public Signal Toll { get; }

    /// <summary>1 only if z, over a sum below 1.5, truly meets the budget.</summary>
    public Signal IsKept { get; }

    /// <summary>Lets the price follow the overspend in the iterations in which z moves.</summary>
    public void Steer(Signal moves)
    {
        var rise = (T("KI", 0.125) * _error).Named("price_rise").WithPrecisionOf(_integral);
        _integral.Graph.Update(_integral, (_integral + rise.Where(moves).Named("price_step")).Named("price_raised"));
    }

    private static (double Cheapest, double Span) ScaleOf(CostBudget budget, ChannelSource channel)
    {
        if (budget.Costs.Count != channel.P.Rows)
            throw new GeneratorException($"There are {budget.Costs.Count} costs for {channel.P.Rows} inputs.");

        var costs = budget.Costs.Where((_, input) => !channel.Unobserved.Contains(input)).ToList();
        var (cheapest, span) = (costs.Min(), costs.Max() - costs.Min());
        span = span > 0 ? span : cheapest == 0 ? 1 : Math.Abs(cheapest);
        var least = cheapest + LeastShare * span;
        return budget.Budget >= least ? (cheapest, span) : throw new GeneratorException(
            $"A budget of {budget.Budget} is too near the cheapest cost, {cheapest}, for a circuit, which keeps a "
            + $"floor under every input; the least that works is {least}.");
    }

    private static (Signal, Func<IErrorBudget, double>) FromPort(Signal own, CostBudget budget, double cheapest, double span)
    {
        var graph = own.Graph;
        var (lowest, highest) = (Math.Min(budget.Costs.Min(), 0), Math.Max(budget.Costs.Max(), span));
        var bits = Math.Max(PortBits - Math.ILogB(span), 0);
        if (bits + Math.ILogB(Math.Max(Math.Max(highest, -lowest), 1)) > 60)
            throw new GeneratorException($"No port holds budgets from {cheapest} to {highest}; change the costs' unit.");

        var port = graph.Setting("budget", lowest, highest, bits).Named("budget", "in the costs' units; 0 for the one built in");

        // Beyond these limits no distribution meets the budget, or every one does.
        var near = port.Clamp(cheapest - span, cheapest + 2 * span).Named("budget_held");
        var scaled = (1 / span * near).Named("budget_scaled").WithPrecisionOf(own).Rounded(Rounding.Up);
        var origin = graph.Margin(errors => errors.ErrorOf(scaled) - cheapest / span).Named("budget_origin").WithPrecisionOf(own);
        var isGiven = port.Abs().Named("budget_size");
        var isOwn = isGiven.IsBelow(Math.ScaleB(1, -bits)).Named("budget_is_own");
        var given = (scaled + origin).Named("budget_share").Where(isGiven).Named("budget_given");
        var allowed = (given + own.Where(isOwn).Named("budget_own")).Named("allowed").Within(-2, 3);
        return (allowed, errors => 2 * errors.ErrorOf(scaled) + errors.UlpOf(own));
    }

    // Dividing by the costs' spread under z, to a power of two, makes one pair of gains suit every channel.
    private Signal OverSpread(Signal z, Signal miss)
    {
        var square = (Overcharge * Overcharge).Named("overcharge_squared").Magnified(T("SM", 0.25));
        var spread = z.Dot(square).Named("cost_spread").WithPrecisionOf(square);
        var log = spread.Clamp(Math.ScaleB(1, -SpreadBits), 1).Named("cost_spread_held").Log2().Named("log_spread").Magnified(1e-9);
        var places = (log + (SpreadBits + T("SO", 0.75))).Named("spread_places").Clamp(0, SpreadBits + 1).Named("spread_shift");
        var raised = (Math.ScaleB(1, SpreadBits) * miss).Named("miss_raised").Magnified(1e-9);
        return raised.ShiftedDown(places).Named("miss_over_spread").Magnified(T("PM", 1)).Clamp(-T("EC", 8), T("EC", 8)).Named("price_error");
    }
}

using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// The multipliers that the passes and the loader take turns on. Each user's widest product goes to the first, its
/// next widest to the second, and so on, so that the later ones stay small.
/// </summary>
internal sealed class MultiplierPool
{
    private readonly List<(Expr During, Loan Loan, int Rank)> _turns = [];

    /// <summary>What the slowest multiplier takes. If that is more than its users were told, plan again.</summary>
    public int Cycles { get; private set; }

    /// <param name="during">High while these products are wanted. The last user's is not looked at.</param>
    /// <param name="lane">An engine's, which are the same nets in each of its passes, and so keep their places.</param>
    /// <param name="others">The user's own.</param>
    public void Lend(Expr during, IEnumerable<Loan> lane, IEnumerable<Loan> others) => _turns.AddRange(
        lane.Concat(others.OrderByDescending(loan => loan.Size)).Select((loan, rank) => (during, loan, rank)));

    public void Finish(ModuleDraft top, Fabric fabric, Expr enable)
    {
        foreach (var multiplier in _turns.GroupBy(turn => turn.Rank))
        {
            var users = multiplier.GroupBy(turn => turn.Loan, turn => turn.During).ToList();
            var (name, section) = ($"mul{multiplier.Key}", top.Paragraph($"Multiplier {multiplier.Key}"));
            var pipeline = new Pipeline(fabric, section) { Enable = (_, _) => enable };
            Net Factor(string suffix, Func<Loan, Expr> of)
            {
                var factors = users.ConvertAll(user => of(user.Key));
                var signed = factors.Exists(factor => factor.Format.Signed);
                var format = Expr.Bits(factors.Max(factor => signed ? factor.SignedWidth : factor.Width), signed);
                var choices = users.Select(
                    (user, k) => (k == users.Count - 1 ? Expr.True : Expr.Any(user), factors[k].Shifted(0, format)));
                return pipeline.Enter(section.Register(new Net($"{name}_{suffix}", format), choices), cycle: 1);
            }

            var a = Factor("a", loan => loan.A.Width >= loan.B.Width ? loan.A : loan.B);
            var b = Factor("b", loan => loan.A.Width >= loan.B.Width ? loan.B : loan.A);
            var format = Expr.Bits(users.Max(user => user.Key.Product.Width));
            var total = pipeline.Named($"{name}_sum", pipeline.Multiply($"{name}_p", a, b, format));
            var (product, cycles) = pipeline.Align(total, fabric.Timing.Budget, fabric.LoanCycles);
            Cycles = Math.Max(Cycles, cycles);
            foreach (var user in users)
                section.Wire(user.Key.Product, product.Part(0, user.Key.Product.Width));
        }
    }
}

namespace Capflow.Generator.Logic;

/// <summary>Where a pipeline gets its products from. Operators are written once, whichever it is.</summary>
internal interface IMultipliers
{
    /// <summary>The low bits of a · b, in the format of <paramref name="product"/> and under its name.</summary>
    Expr Multiply(Pipeline pipeline, Net product, Expr a, Expr b, string? note);
}

/// <summary>Each product has a multiplier to itself.</summary>
internal sealed class OwnMultipliers : IMultipliers
{
    public static OwnMultipliers Instance { get; } = new();

    public Expr Multiply(Pipeline pipeline, Net product, Expr a, Expr b, string? note)
    {
        (a, b, var cycle) = pipeline.Align(a, b, spare: pipeline.Timing.Budget);
        if (pipeline.Fabric.Tiling is { } tiling)
        {
            return pipeline.Named(
                product.Name, tiling.Multiply(pipeline, product.Name, a, b, product.Format, cycle), note);
        }

        pipeline.Drive(product, a.Times(b, product.Format), registered: true, cycle, note);
        return product;
    }
}

/// <summary>
/// A product that a shared multiplier computes, <see cref="Fabric.LoanCycles"/> after it sees the factors.
/// </summary>
internal sealed record Loan(Expr A, Expr B, Net Product)
{
    public int Size => A.SignedWidth * B.SignedWidth;
}

/// <summary>Products that are left to whoever lends the multipliers.</summary>
internal sealed class BorrowedMultipliers : IMultipliers
{
    private readonly List<Loan> _loans = [];

    public IReadOnlyList<Loan> Loans => _loans;

    public Expr Multiply(Pipeline pipeline, Net product, Expr a, Expr b, string? note)
    {
        (a, b, var cycle) = pipeline.Align(a, b, spare: 2.5 * pipeline.Timing.Lut);
        _loans.Add(new Loan(a, b, product));
        return pipeline.Enter(product, cycle + pipeline.Fabric.LoanCycles);
    }

    /// <summary>Gives a module pins for its loans, so that its instance can pass them on.</summary>
    public IReadOnlyList<Loan> Export(ModuleDraft module, Fabric fabric)
    {
        var section = module.Paragraph("The factors, for the multipliers that the core shares.");
        Net Factor(string name, Expr value) => module.Output(section.Wire(name, value));
        return [.. _loans.Select(loan => new Loan(
            Factor($"{loan.Product}_a", loan.A),
            Factor($"{loan.Product}_b", loan.B),
            module.Input(loan.Product, $"{fabric.LoanCycles} cycles after its factors")))];
    }

    /// <summary>Takes over the loans on a module's pins, and returns the instance's connections for them.</summary>
    public IReadOnlyList<(Net Pin, Expr Outer)> Import(string instance, IReadOnlyList<Loan> pins)
    {
        List<(Net, Expr)> connections = [];
        Net Outer(Expr pin)
        {
            var outer = new Net($"{instance}_{pin}", pin.Format);
            connections.Add(((Net)pin, outer));
            return outer;
        }

        _loans.AddRange(pins.Select(pin => new Loan(Outer(pin.A), Outer(pin.B), Outer(pin.Product))));
        return connections;
    }
}

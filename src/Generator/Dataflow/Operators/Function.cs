using Capflow.FixedPoint;

namespace Capflow.Generator.Dataflow;

/// <summary>An elementary function, computed by a unit with a table.</summary>
internal abstract record Function : Elementwise
{
    public override bool Rounds => true;

    public override bool Multiplies => true;

    public abstract FunctionUnit Unit(FixedRange domain, int fractionBits, int? tableBits);
}

internal sealed record Log2 : Function
{
    public override string Pattern => "log2({0})";

    // A finite log 0 makes 0 log 0 come out as 0.
    public override double Evaluate(double a, double b) => Math.Log2(Math.Max(a, double.Epsilon));

    public override FunctionUnit Unit(FixedRange domain, int fractionBits, int? tableBits) =>
        new Log2Unit(domain, fractionBits, tableBits);
}

internal sealed record Exp2 : Function
{
    public override string Pattern => "exp2({0})";

    public override double Evaluate(double a, double b) => double.Exp2(a);

    public override FunctionUnit Unit(FixedRange domain, int fractionBits, int? tableBits) =>
        new Exp2Unit(domain, fractionBits, tableBits);
}

internal sealed record Reciprocal : Function
{
    public override string Pattern => "1 / {0}";

    public override double Evaluate(double a, double b) => 1 / a;

    public override FunctionUnit Unit(FixedRange domain, int fractionBits, int? tableBits) =>
        new ReciprocalUnit(domain, fractionBits, tableBits);
}

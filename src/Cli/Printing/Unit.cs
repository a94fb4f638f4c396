using Capflow.Generator.Output;

namespace Capflow.Cli.Printing;

/// <summary>A unit of information for text output. Bounds round outward, so a printed interval is still true.</summary>
internal sealed record Unit(string Name, double PerBit)
{
    public static Unit Bits { get; } = new("bits", 1);

    public static Unit Nats { get; } = new("nats", Math.Log(2));

    public static int DecimalsFor(double tolerance) => Digits.For(tolerance);

    public string Interval(double lowerBits, double upperBits, int decimals) =>
        $"{Lower(lowerBits, decimals)} to {Upper(upperBits, decimals)} {Name}";

    public string Lower(double bits, int decimals) => Digits.Down(bits * PerBit, decimals);

    public string Upper(double bits, int decimals) => Digits.Up(bits * PerBit, decimals);

    public string Nearest(double bits, int decimals) => Digits.Nearest(bits * PerBit, decimals);
}

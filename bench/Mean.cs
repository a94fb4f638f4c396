namespace Capflow.Bench;

internal static class Mean
{
    public static double Geometric(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));
}

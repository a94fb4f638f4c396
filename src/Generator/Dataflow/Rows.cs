namespace Capflow.Generator.Dataflow;

/// <summary>A matrix as a user gives it.</summary>
internal static class Rows
{
    // Ample for the error of a sum in double precision.
    private const double SumTolerance = 1e-9;

    public static double[] Flatten(string name, IReadOnlyList<IReadOnlyList<double>> rows)
    {
        if (rows.Any(row => row.Count != rows[0].Count))
            throw new GeneratorException($"The rows of '{name}' differ in length.");

        List<double> entries = [];
        foreach (var row in rows)
            entries.AddRange(row);
        return [.. entries];
    }

    public static void CheckStochastic(string name, double[] entries, int columns)
    {
        foreach (var (index, row) in entries.Chunk(columns).Index())
        {
            if (!(row.Min() >= 0 && Math.Abs(row.Sum() - 1) <= SumTolerance))
                throw new GeneratorException($"Row {index} of '{name}' must sum to 1, with no entry below 0.");
        }
    }
}

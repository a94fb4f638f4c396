using Capflow.Generator.Bus;
using Capflow.Generator.Logic;
using Capflow.Generator.Output;
using Capflow.Generator.Sizing;

namespace Capflow.Generator;

/// <summary>How a circuit becomes a core. The defaults are those of the command line.</summary>
public sealed record CoreOptions
{
    private const int LongestName = 64;

    /// <summary>The top module, and the prefix of every other module and file.</summary>
    public string Name { get; init; } = "capflow";

    /// <summary>A run stops when its residual is at most this; for a capacity circuit, in bits.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>A run stops here at the latest.</summary>
    public int MaxIterations { get; init; } = 65_535;

    /// <summary>The fraction bits of every signal. By default each gets what the tolerance needs.</summary>
    public int? FractionBits { get; init; }

    /// <summary>By default parallel for a built-in matrix of up to 256 entries, and otherwise folded.</summary>
    public Architecture? Architecture { get; init; }

    /// <summary>
    /// A folded core's matrix multiply-accumulates a cycle. By default it grows with the matrix, up to 16.
    /// </summary>
    public int? Lanes { get; init; }

    /// <summary>A bus wrapper to emit beside the core.</summary>
    public BusKind Bus { get; init; }

    /// <summary>How to make the core again, for its header and manifest.</summary>
    internal string? Command { get; init; }

    internal StopRule Stop => new(Tolerance, MaxIterations);

    internal Timing Timing => Target.Generic.Timing;

    internal void Validate()
    {
        if (!Keywords.IsIdentifier(Name) || Name.Length > LongestName)
        {
            throw new GeneratorException($"'{Prose.OneLine(Name)}' cannot name a module: use at most "
                + $"{LongestName} letters, digits and '_', and do not begin with a digit.");
        }

        if (Keywords.Contains(Name))
            throw new GeneratorException($"'{Name}' is a Verilog or SystemVerilog keyword; choose another name.");
        if (Tolerance is not (> 0 and < double.PositiveInfinity))
            throw new GeneratorException($"The tolerance must be a positive number, not {Tolerance}.");
        if (MaxIterations < 1)
            throw new GeneratorException($"A run needs at least one iteration, not {MaxIterations}.");
    }
}

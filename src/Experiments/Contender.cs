using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Sizing;
using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>A method in the comparison at τ = 1.</summary>
/// <param name="Key">Its name in CSV and JSON.</param>
/// <param name="Name">Its name in text and figures.</param>
/// <param name="Options">How the solver runs it; null for the circuit, which is emulated.</param>
internal sealed record Contender(string Key, string Name, SolverOptions? Options)
{
    public static CoreOptions Defaults { get; } = new();

    public static Contender PaperFlow { get; } = new("paper_flow", "paper's flow", PaperRules.Flow);

    public static Contender BlahutArimoto { get; } = new("blahut_arimoto", "Blahut-Arimoto", PaperRules.BlahutArimoto);

    public static Contender MendedFlow { get; } = new(
        "mended_flow",
        "mended flow",
        new()
        {
            Method = SolverMethod.Flow,
            ToleranceBits = Defaults.Tolerance,
            MaxIterations = Defaults.MaxIterations,
        });

    public static Contender Circuit { get; } = new("circuit", "fixed-point circuit", null);

    public static IReadOnlyList<Contender> All { get; } = [PaperFlow, BlahutArimoto, MendedFlow, Circuit];

    public Outcome Run(Trial trial, Channel channel, CancellationToken cancellation)
    {
        var result = Options is null
            ? Emulate(trial, channel, cancellation)
            : CapacitySolver.Solve(channel, Options with { StartSeed = trial.StartSeed }, cancellation);
        var estimate = Information.MutualBits(channel, [.. result.Distribution]);
        var lost = result.Distribution.Count(z => z == 0);
        return new(trial, this, estimate, new(result.LowerBits, result.UpperBits), result.Iterations - 1, lost);
    }

    private static CapacityResult Emulate(Trial trial, Channel channel, CancellationToken cancellation)
    {
        var core = new Core(CapacityCircuit.For(channel), Defaults);
        var format = core.Plan.Ports["z_wdata"].Net.Format;
        var start = RowRounding.ToWords(trial.NewStart(), trial.Size, format.FractionBits).Select(format.ToReal);
        var run = core.With("z", start).Emulate(cancellation);
        return new(run.Lower, run.Upper, run.Converged, run.Iterations, run.Distribution);
    }
}

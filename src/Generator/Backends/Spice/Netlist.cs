using Capflow.Generator.Dataflow;
using Capflow.Generator.Output;

namespace Capflow.Generator.Spice;

/// <summary>A circuit as a SPICE deck. Times are in the integrators' time constant, a millisecond.</summary>
/// <param name="Circuit">
/// One exposed state, z, whose every loop passes through an integrator, and a scalar output.
/// </param>
/// <param name="Start">z(0), which need not be on the simplex.</param>
/// <param name="Duration">The length of the transient.</param>
internal sealed record Netlist(Circuit Circuit, IReadOnlyList<double> Start, double Duration)
{
    public const double SecondsPerTimeConstant = 1e-3;

    private const int FewestSteps = 200;

    public Imperfections Parts { get; init; } = new();

    /// <summary>How to make the deck again, for its header.</summary>
    public string? Command { get; init; }

    /// <param name="dataFile">Where ngspice writes time, the lower bound and z; by default it writes no file.</param>
    public string Render(string? dataFile = null)
    {
        var wiring = new Wiring(Circuit);
        var blocks = new BlockWriter(this, wiring);
        var sections = wiring.Signals.Select(blocks.Write).ToList();
        return Templates.Render("spice/netlist", new
        {
            Provenance.Notice,
            Command = Prose.OneLine(Command ?? ""),
            Circuit.Name,
            Circuit.Purpose,
            Library = blocks.Used.Select(block => Templates.Render("spice/blocks", new { Block = block })).ToList(),
            Sections = sections,
            Result = wiring.Node(wiring.Result, 0),
            Z = Enumerable.Range(0, Start.Count).Select(i => wiring.Node(wiring.State, i)).ToList(),
            Runaway = 10 + Start.Count,
            Step = $"{Duration / FewestSteps:G6}m",
            Stop = $"{Duration:G12}m",
            DataFile = dataFile ?? "",
        }) + "\n";
    }
}

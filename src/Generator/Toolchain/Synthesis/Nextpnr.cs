using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Capflow.Generator.Output;
using Capflow.Generator.Tools;

namespace Capflow.Generator.Synthesis;

/// <summary>Places and routes <see cref="Design"/> on an iCE40, in the runner's folder.</summary>
internal sealed partial class Nextpnr(ToolRunner runner, Target target)
{
    public const string Design = "design.json";
    public const string Log = "nextpnr.log";

    private const string Report = "report.json";
    private const string Routed = "routed.json";
    private const string Delays = "routed.sdf";
    private const string Clock = "clk";

    /// <summary>A board's pin file. With one, the routed design is also left for <see cref="Icepack"/>.</summary>
    public GeneratedFile? Pins { get; init; }

    /// <returns>The logic cells needed, and no placement if the part has no room for them.</returns>
    public async Task<(int? LogicCells, Placement? Placement)> RunAsync(CancellationToken cancellation)
    {
        if (Pins is not null)
            await File.WriteAllTextAsync(PathOf(Pins.Name), Pins.Text, cancellation);

        // The frequency is only something to aim at, and the fixed seed makes the result repeatable.
        string[] arguments =
        [
            .. target.NextpnrArguments!, "--json", Design, "--seed", "1", "--freq", "50", "--timing-allow-fail",
            "--report", Report, "--write", Routed, "--sdf", Delays, "--log", Log,
            .. Pins is null ? [] : (string[])["--pcf", Pins.Name, "--asc", Icepack.Routed],
        ];
        var run = await runner.RunAsync(Tool.NextpnrIce40, arguments, cancellation);
        int? cells = LogicCells().Match(run.Output) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;
        if (run.ExitCode != 0 && (cells > target.Capacity.Luts || NoRoom().IsMatch(run.Output)))
            return (cells, null);

        run.EnsureSuccess();
        return (cells, ReadPlacement());
    }

    private Placement ReadPlacement()
    {
        using JsonDocument report = Parse(Report), routed = Parse(Routed), unplaced = Parse(Design);
        var design = new RoutedDesign(routed.RootElement);
        var sdf = new Sdf(File.ReadAllText(PathOf(Delays)));

        // A DSP without registers has its clock tied low, and nextpnr lists that as a clock too.
        var clock = report.RootElement.GetProperty("fmax").EnumerateObject()
            .First(entry => entry.Name.StartsWith(Clock, StringComparison.Ordinal));
        var names = new SignalNames(design, sdf.Wires, NetAliases.Read(unplaced.RootElement));
        var paths = TimingGraph.Of(sdf, design).Paths();
        return Placement.Of(paths, names, clock.Value.GetProperty("achieved").GetDouble());
    }

    private JsonDocument Parse(string name) => JsonDocument.Parse(File.ReadAllBytes(PathOf(name)));

    private string PathOf(string name) => Path.Combine(runner.WorkingDirectory, name);

    [GeneratedRegex(@"ICESTORM_LC:\s*(\d+)/")]
    private static partial Regex LogicCells();

    [GeneratedRegex("ERROR: (Unable to (place|find)|Failed to (expand|route|find a route)|failed to place)")]
    private static partial Regex NoRoom();
}

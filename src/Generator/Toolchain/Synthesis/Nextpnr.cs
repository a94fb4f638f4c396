using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Capflow.Generator.Tools;

namespace Capflow.Generator.Synthesis;

/// <summary>Places and routes <see cref="Design"/> on an iCE40, in the runner's folder.</summary>
internal sealed partial class Nextpnr(ToolRunner runner, Target target)
{
    public const string Design = "design.json";
    public const string Log = "nextpnr.log";

    private const string Report = "report.json";
    private const string Routed = "routed.json";
    private const string Clock = "clk";

    /// <returns>The logic cells needed, and no placement if the part has no room for them.</returns>
    public async Task<(int? LogicCells, Placement? Placement)> RunAsync(CancellationToken cancellation)
    {
        // The frequency is only something to aim at, and the fixed seed makes the result repeatable.
        string[] arguments =
        [
            .. target.NextpnrArguments!, "--json", Design, "--seed", "1", "--freq", "50", "--timing-allow-fail",
            "--report", Report, "--write", Routed, "--log", Log,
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
        using JsonDocument report = Parse(Report), routed = Parse(Routed);
        var design = routed.RootElement.GetProperty("modules").EnumerateObject().First().Value;

        // A DSP without registers has its clock tied low, and nextpnr lists that as a clock too.
        var clock = report.RootElement.GetProperty("fmax").EnumerateObject()
            .First(entry => entry.Name.StartsWith(Clock, StringComparison.Ordinal));
        var edge = $"posedge {clock.Name}";
        var path = report.RootElement.GetProperty("critical_paths").EnumerateArray()
            .First(path => path.GetProperty("from").ValueEquals(edge) && path.GetProperty("to").ValueEquals(edge))
            .GetProperty("path").EnumerateArray().Where(step => step.TryGetProperty("net", out _)).ToList();
        return new Placement(
            clock.Value.GetProperty("achieved").GetDouble(),
            NameOf(path[0].GetProperty("from"), design),
            NameOf(path[^1].GetProperty("to"), design));
    }

    // A logic cell is named after whatever is near it, but the net that it drives has the register's own name.
    private static string NameOf(JsonElement endpoint, JsonElement design)
    {
        var name = endpoint.GetProperty("cell").GetString()!;
        if (design.GetProperty("cells").TryGetProperty(name, out var cell)
            && cell.GetProperty("connections").TryGetProperty("O", out var output))
        {
            name = design.GetProperty("netnames").EnumerateObject()
                .Where(net => JsonElement.DeepEquals(net.Value.GetProperty("bits"), output))
                .Select(net => net.Name)
                .FirstOrDefault(name);
        }

        return Decoration().Replace(name, "");
    }

    private JsonDocument Parse(string name) =>
        JsonDocument.Parse(File.ReadAllBytes(Path.Combine(runner.WorkingDirectory, name)));

    [GeneratedRegex(@"ICESTORM_LC:\s*(\d+)/")]
    private static partial Regex LogicCells();

    [GeneratedRegex("ERROR: (Unable to (place|find)|Failed to (expand|route|find a route)|failed to place)")]
    private static partial Regex NoRoom();

    // The harness's instance, and the neighbours that Yosys strings onto a name that it makes up.
    [GeneratedRegex(@"^core\.|_SB_(?!MAC16).*|(?<=_SB_MAC16).*")]
    private static partial Regex Decoration();
}

using System.Text.Json;
using System.Text.Json.Nodes;

namespace Capflow.Generator.Output;

/// <summary>Which core each generated file of a folder belongs to, going by the manifests there.</summary>
internal static class FolderClaims
{
    /// <summary>The manifest's field that lists its core's files.</summary>
    public const string EmittedFiles = "emitted";

    // What synthesis adds to a core's folder, under names that another core's modules could have.
    private static readonly string[] SynthesisSuffixes = ["_netlist.v", "_harness.v"];

    /// <summary>The files of every core but <paramref name="owner"/>, each with that core's name.</summary>
    public static Dictionary<string, string> OfOthers(string folder, string? owner)
    {
        // Names that differ only in case are one file on some systems, and folders travel between systems.
        var claims = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var manifests = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : [];
        foreach (var manifest in manifests)
        {
            var core = Path.GetFileNameWithoutExtension(manifest);
            if (core == owner || FilesOf(folder, core) is not { Count: > 0 } files)
                continue;

            var names = files.Append(Path.GetFileName(manifest)).Concat(SynthesisSuffixes.Select(end => core + end));
            foreach (var name in names.Where(name => File.Exists(Path.Combine(folder, name))))
                claims[name] = core;
        }

        return claims;
    }

    /// <summary>The files that a core's manifest lists; none if it is absent or unreadable.</summary>
    public static IReadOnlyList<string> FilesOf(string folder, string core)
    {
        var path = Path.Combine(folder, $"{core}.json");
        try
        {
            // A pipe has no length, and would never end. A copy under another name is nobody's manifest.
            var manifest = new FileInfo(path) is { Exists: true, Length: > 0 } && OutputFolder.IsGenerated(path)
                ? JsonNode.Parse(File.ReadAllText(path))
                : null;
            return manifest?[EmittedFiles] is JsonArray names && (string?)manifest["top"] == core
                ? [.. names.OfType<JsonValue>().Select(name => name.ToString())]
                : [];
        }
        catch (Exception exception) when (
            exception is JsonException or InvalidOperationException or ArgumentException
                or IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}

using System.Text.Json.Nodes;
using Capflow.Generator.Output;

namespace Capflow.Cli.Printing;

/// <summary>
/// Prints <c>--json</c> results. Commands spell out their snake_case names in a <see cref="JsonObject"/>: scripts
/// rely on those names, so renaming a C# property must not change them.
/// </summary>
internal static class Json
{
    public static JsonArray Array(IEnumerable<double> values) => [.. values.Select(Number)];

    public static JsonArray? Labels(IReadOnlyList<string>? labels) =>
        labels is null ? null : [.. labels.Select(label => (JsonNode)label)];

    public static JsonNode? Number(double value) => JsonText.Number(value);

    public static void Print(TextWriter output, JsonObject result) => output.WriteLine(JsonText.Of(result));
}

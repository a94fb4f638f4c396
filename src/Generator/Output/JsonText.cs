using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Capflow.Generator.Output;

/// <summary>JSON as Capflow writes it everywhere: indented, and the same bytes on every system.</summary>
internal static class JsonText
{
    private static readonly JsonWriterOptions Layout =
        new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Escapes only what JSON must.</summary>
    public static JsonSerializerOptions Plain { get; } = new() { Encoder = Layout.Encoder };

    /// <summary>JSON has no NaN, so an unknown number is null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    public static string Of(JsonObject json)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, Layout))
            json.WriteTo(writer);
        return Encoding.UTF8.GetString(buffer.ToArray());
    }
}

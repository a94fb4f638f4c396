using System.Text.RegularExpressions;
using Capflow.Generator.Output;
using Capflow.Generator.Tools;

namespace Capflow.Generator.Synthesis;

/// <summary>Packs a routed iCE40 design into a bitstream, in the runner's folder.</summary>
internal static partial class Icepack
{
    /// <summary>What nextpnr must have written.</summary>
    public const string Routed = "routed.asc";

    private const string Packed = "packed.bin";

    public static async Task<GeneratedFile> PackAsync(ToolRunner runner, string name, CancellationToken cancellation)
    {
        // The comment goes into the bitstream's header, where the notice lets a later run replace the file.
        var routed = Path.Combine(runner.WorkingDirectory, Routed);
        var marked = Comment().Replace(await File.ReadAllTextAsync(routed, cancellation), $"$0{Provenance.Notice}\n");
        await File.WriteAllTextAsync(routed, marked, cancellation);

        (await runner.RunAsync(Tool.Icepack, [Routed, Packed], cancellation)).EnsureSuccess();
        var bytes = await File.ReadAllBytesAsync(Path.Combine(runner.WorkingDirectory, Packed), cancellation);
        return GeneratedFile.Binary(name, bytes);
    }

    [GeneratedRegex(@"^\.comment.*\n", RegexOptions.Multiline)]
    private static partial Regex Comment();
}

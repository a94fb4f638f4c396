using System.Text.Json;

namespace Capflow.Generator.Synthesis;

/// <summary>nextpnr keeps one name for a net, and at the core's ports that is often the harness's.</summary>
internal static class NetAliases
{
    /// <param name="netlist">What Yosys wrote for nextpnr.</param>
    /// <returns>For any name of a net, the core's own, if it has one.</returns>
    public static Dictionary<string, string> Read(JsonElement netlist)
    {
        var top = netlist.GetProperty("modules").EnumerateObject()
            .First(module => module.Value.GetProperty("attributes").TryGetProperty("top", out _)).Value;
        Dictionary<string, string> aliases = [];
        foreach (var names in top.GetProperty("netnames").EnumerateObject().SelectMany(Bits).ToLookup(
            bit => bit.Net, bit => bit.Name))
        {
            if (names.FirstOrDefault(SignalNames.IsInVerilog) is not { } own)
                continue;

            foreach (var name in names.Where(name => !SignalNames.IsInVerilog(name)))
                aliases[name] = own;
        }

        return aliases;
    }

    private static IEnumerable<(string Net, string Name)> Bits(JsonProperty wire)
    {
        var bits = wire.Value.GetProperty("bits");
        var offset = wire.Value.TryGetProperty("offset", out var first) ? first.GetInt32() : 0;
        return bits.EnumerateArray().Select((bit, index) =>
            (bit.ToString(), bits.GetArrayLength() == 1 ? wire.Name : $"{wire.Name}[{offset + index}]"));
    }
}

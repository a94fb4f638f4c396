using System.Text.Json;

namespace Capflow.Generator.Synthesis;

/// <summary>The cells in the JSON netlist that nextpnr writes.</summary>
internal sealed class RoutedDesign
{
    private readonly Dictionary<string, RoutedCell> _cells;

    public RoutedDesign(JsonElement netlist)
    {
        var module = netlist.GetProperty("modules").EnumerateObject().First().Value;
        Dictionary<string, string> netOfBit = [];
        foreach (var net in module.GetProperty("netnames").EnumerateObject())
        {
            foreach (var bit in net.Value.GetProperty("bits").EnumerateArray())
                netOfBit.TryAdd(bit.ToString(), net.Name);
        }

        _cells = module.GetProperty("cells").EnumerateObject().ToDictionary(cell => cell.Name, cell => new RoutedCell(
            cell.Name,
            cell.Value.GetProperty("type").ToString(),
            cell.Value.GetProperty("parameters").EnumerateObject()
                .ToDictionary(parameter => parameter.Name, parameter => parameter.Value.ToString()),
            cell.Value.GetProperty("connections").EnumerateObject()
                .Where(port => port.Value.GetArrayLength() > 0 && netOfBit.ContainsKey(port.Value[0].ToString()))
                .ToDictionary(port => port.Name, port => netOfBit[port.Value[0].ToString()])));
    }

    public IEnumerable<RoutedCell> Cells => _cells.Values;

    public RoutedCell this[string name] => _cells[name];
}

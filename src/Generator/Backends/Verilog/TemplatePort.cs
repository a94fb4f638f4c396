using Capflow.Generator.Logic;
using Capflow.Generator.Output;
using Capflow.Generator.Planning;

namespace Capflow.Generator.Verilog;

/// <summary>A port of the core as a template around it declares it.</summary>
/// <param name="Name">On the core.</param>
/// <param name="Local">The net on it, which differs where the template has that name for something else.</param>
/// <param name="Type">Its sign and range, with a space after them.</param>
/// <param name="Width">Its bits.</param>
/// <param name="IsInput">Whether the core reads it.</param>
internal sealed record TemplatePort(string Name, string Local, string Type, int Width, bool IsInput)
{
    public static OrderedDictionary<Net, TemplatePort> AllOf(
        CorePorts ports, string template, IEnumerable<string> taken)
    {
        HashSet<string> used = [.. Templates.WordsOf(template), .. taken];
        Net[] standard = [Net.Clock, Net.Reset, ports.Start, ports.Busy, ports.Done, ports.Converged, ports.Iterations];
        return new(ports.All.Select(port =>
        {
            var local = port.Name;
            while (!standard.Contains(port.Net) && !used.Add(local))
                local += "_";
            return KeyValuePair.Create(
                port.Net, new TemplatePort(port.Name, local, Scope.TypeOf(port.Net.Format), port.Width, port.IsInput));
        }));
    }

    public override string ToString() => Local;
}

using Capflow.Generator.Logic;

namespace Capflow.Generator.Verilog;

/// <summary>What a testbench needs to repeat its runs through a bus wrapper.</summary>
/// <param name="Tasks">Verilog: the wrapper's instance, and the <c>bus_</c> tasks that the testbench calls.</param>
/// <param name="Names">What that text declares.</param>
/// <param name="OffsetOf">The register of a scalar's port, or of the element that a vector's address selects.</param>
internal sealed record TestbenchBus(string Tasks, IEnumerable<string> Names, Func<Net, int> OffsetOf);

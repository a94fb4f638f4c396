namespace Capflow.Generator.Synthesis;

/// <summary>The slowest way to one register's input.</summary>
/// <param name="Steps">Each pin in turn, with its time of arrival after the clock edge.</param>
/// <param name="Picoseconds">With the set-up time: the shortest clock period that the path allows.</param>
internal sealed record TimingPath(IReadOnlyList<(Pin Pin, double Arrival)> Steps, double Picoseconds)
{
    public Pin Start => Steps[0].Pin;

    public Pin End => Steps[^1].Pin;

    public double Megahertz => 1e6 / Picoseconds;
}

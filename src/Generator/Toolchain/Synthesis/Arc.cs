namespace Capflow.Generator.Synthesis;

/// <summary>The delay along a wire or through a cell.</summary>
internal readonly record struct Arc(Pin From, Pin To, double Picoseconds);

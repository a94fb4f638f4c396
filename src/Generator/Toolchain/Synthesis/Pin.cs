namespace Capflow.Generator.Synthesis;

/// <summary>A port of a placed cell, or a register inside it.</summary>
internal readonly record struct Pin(string Cell, string Port);

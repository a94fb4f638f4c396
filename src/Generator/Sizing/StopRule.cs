namespace Capflow.Generator.Sizing;

/// <summary>A run ends when the circuit's residual is within the tolerance, or after this many iterations.</summary>
internal sealed record StopRule(double Tolerance, int MaxIterations);

using Capflow.Generator.Output;

namespace Capflow.Generator.Synthesis;

/// <summary>A core measured against a part.</summary>
public sealed class SynthesisResult
{
    internal SynthesisResult(Target target, Area area, IReadOnlyList<GeneratedFile> files) =>
        (Target, Area, Files, Fits) = (target, area, files, area.FitsIn(target.Capacity));

    /// <summary>Of the bare core, from Yosys.</summary>
    public Area Area { get; }

    /// <summary>By nextpnr's verdict where it ran, and otherwise by Yosys's counts.</summary>
    public bool Fits { get; internal init; }

    /// <summary>The fastest clock; null if the core was not placed and routed.</summary>
    public double? FmaxMhz => Placement?.FmaxMhz;

    internal Target Target { get; }

    /// <summary>The netlist and the tools' logs.</summary>
    internal IReadOnlyList<GeneratedFile> Files { get; }

    /// <summary>Each holds a LUT and a flip-flop. The harness's are included. Null if nextpnr did not run.</summary>
    internal int? LogicCells { get; init; }

    internal Placement? Placement { get; init; }

    /// <summary>How long that many clock cycles take at Fmax.</summary>
    internal double? SecondsFor(long cycles) => cycles / (FmaxMhz * 1e6);
}

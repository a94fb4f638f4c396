using Capflow.Generator.Logic;

namespace Capflow.Generator;

/// <summary>An FPGA part that a core can be measured on.</summary>
public sealed class Target
{
    private static readonly Timing Ice40Up = new(Lut: 3.2, Carry: 0.33, Memory: 2, Multiplier: 12, Budget: 21);

    private Target(string name, string part, Area capacity, string yosysCommand) =>
        (Name, Part, Capacity, YosysCommand) = (name, part, capacity, yosysCommand);

    /// <summary>Lattice iCE40 UP5K, in the SG48 package.</summary>
    public static Target Up5k { get; } = new("up5k", "iCE40 UP5K", new(5280, 5280, 8, 30), "synth_ice40 -dsp")
    {
        NextpnrArguments = ["--up5k", "--package", "sg48"],
    };

    /// <summary>Lattice iCE40 HX8K, in the CT256 package. It has no DSPs.</summary>
    public static Target Hx8k { get; } = new("hx8k", "iCE40 HX8K", new(7680, 7680, 0, 32), "synth_ice40")
    {
        NextpnrArguments = ["--hx8k", "--package", "ct256"],
    };

    /// <summary>Lattice ECP5 LFE5U-85F.</summary>
    public static Target Ecp5 { get; } = new("ecp5", "ECP5 LFE5U-85F", new(83_640, 83_640, 156, 208), "synth_ecp5")
    {
        Timing = new(Lut: 1.1, Carry: 0.06, Memory: 4, Multiplier: 5, Budget: 8.5),
    };

    /// <summary>AMD Artix-7 XC7A100T. Its block RAMs are counted in halves, of 18 Kbit.</summary>
    public static Target Xc7 { get; } = new(
        "xc7", "Artix-7 XC7A100T", new(63_400, 126_800, 240, 270), "synth_xilinx -flatten -noiopad -noclkbuf");

    /// <summary>As on the command line.</summary>
    public string Name { get; }

    /// <summary>The vendor's name.</summary>
    public string Part { get; }

    /// <summary>What the part has, by the vendor's data sheet.</summary>
    public Area Capacity { get; }

    internal static Target Generic => Ecp5;

    internal static IReadOnlyList<Target> All { get; } = [Up5k, Hx8k, Ecp5, Xc7];

    /// <summary>Synthesizes for the part, given <c>-top</c>.</summary>
    internal string YosysCommand { get; }

    /// <summary>Null for a part that is not placed and routed.</summary>
    internal IReadOnlyList<string>? NextpnrArguments { get; private init; }

    internal int RamBlockBits => NextpnrArguments is null ? 18_432 : 4096;

    internal Dsp? Dsp => Capacity.Dsps == 0 ? null : new(16, 16);

    internal double LutsPerAdderBit { get; } = 1;

    internal Timing Timing { get; private init; } = Ice40Up;

    /// <inheritdoc/>
    public override string ToString() => Name;
}

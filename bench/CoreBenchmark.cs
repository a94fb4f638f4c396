using Capflow.Generator;
using Capflow.Generator.Circuits;
using Capflow.Generator.Emission;
using Capflow.Generator.Synthesis;

namespace Capflow.Bench;

/// <summary>Area, Fmax and cycles of loadable folded cores.</summary>
internal static class CoreBenchmark
{
    private const double Tolerance = 1e-3;

    private static readonly (int Size, int Lanes, Target Target)[] Cases =
    [
        (16, 1, Target.Up5k),
        (32, 1, Target.Up5k),
        (16, 4, Target.Ecp5),
        (64, 8, Target.Ecp5),
        (256, 16, Target.Xc7),
    ];

    public static async Task RunAsync()
    {
        Markdown.Header(
            "size", "lanes", "part", "fits", "LUTs", "flip-flops", "DSPs", "block RAMs", "Fmax", "cycles an iteration");
        foreach (var (size, lanes, target) in Cases)
        {
            var options = new CoreOptions { Tolerance = Tolerance, Architecture = Architecture.Folded, Lanes = lanes };
            var core = new Core(CapacityCircuit.Loadable(size, size), options);
            var result = await new Synthesizer(core.Files, target).RunAsync();
            Markdown.Row(
                $"{size}×{size}",
                $"{lanes}",
                target.Part,
                result.Fits ? "yes" : "no",
                $"{result.Area.Luts}",
                $"{result.Area.FlipFlops}",
                $"{result.Area.Dsps}",
                $"{result.Area.BlockRams}",
                result.Placement is { } placed ? $"{placed.FmaxMhz:0.0} MHz" : "not placed",
                $"{core.CyclesPerIteration}");
        }

        Console.WriteLine($"\nTolerance {Tolerance:0e0} bit. nextpnr's timing through DSPs is approximate.");
    }
}

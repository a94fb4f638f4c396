using Capflow.Generator;
using Capflow.Generator.Synthesis;

namespace Capflow.Cli.Printing;

/// <summary>Says what a part is short of, and which options would help.</summary>
internal static class FitAdvice
{
    public static string For(Core core, SynthesisResult result)
    {
        var remedies = string.Join("; or ", Remedies(core, result));
        return $"The core does not fit the {result.Target.Part}: {Shortage(result)}. Try {remedies}.";
    }

    private static string Shortage(SynthesisResult result)
    {
        var (used, capacity) = (result.Area, result.Target.Capacity);
        (string Name, int Used, int Available)[] resources =
        [
            ("LUTs", used.Luts, capacity.Luts),
            ("flip-flops", used.FlipFlops, capacity.FlipFlops),
            ("DSPs", used.Dsps, capacity.Dsps),
            ("block RAMs", used.BlockRams, capacity.BlockRams),
            ("logic cells", result.LogicCells ?? 0, capacity.Luts),
        ];
        var lacking = resources
            .Where(resource => resource.Used > resource.Available)
            .Select(resource => $"{resource.Used} {resource.Name} of {resource.Available}")
            .ToList();
        return lacking.Count == 0 ? "nextpnr found no room for it" : $"it needs {string.Join(", ", lacking)}";
    }

    private static IEnumerable<string> Remedies(Core core, SynthesisResult result)
    {
        if (core.Plan.Lanes is not { } lanes)
            yield return "--arch folded";
        else if (lanes > 1)
            yield return $"fewer --lanes than {lanes}";

        yield return "a looser --tolerance or fewer --bits";

        // Cells differ between families, so these are parts to try, not a promise.
        var bigger = Target.All
            .SkipWhile(target => target != result.Target)
            .Skip(1)
            .Where(target => target.Capacity.Dsps > 0 || result.Area.Dsps == 0)
            .Select(target => target.Name)
            .ToList();
        if (bigger.Count > 0)
            yield return $"a bigger --target ({string.Join(", ", bigger)})";
    }
}

using Capflow.Generator.Spice;

namespace Capflow.Experiments;

/// <summary>The middle and the greatest of some errors, in bits.</summary>
internal sealed record Spread(double Median, double Worst)
{
    public static Spread Of(IEnumerable<double> errors)
    {
        var sorted = errors.Order().ToList();
        return new Spread((sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2, sorted[^1]);
    }
}

/// <summary>Many builds of one circuit, from consecutive seeds.</summary>
/// <param name="First">The run with the netlist's own seed.</param>
/// <param name="Trials">The number of builds.</param>
/// <param name="Settled">How many met the tolerance.</param>
/// <param name="EndedEarly">How many ran away or could not be followed. They count with their last values.</param>
/// <param name="ReadingError">The distance of the circuit's own reading from the capacity.</param>
/// <param name="Loss">What the final z achieves less than the capacity.</param>
internal sealed record MonteCarlo(
    AnalogRun First, int Trials, int Settled, int EndedEarly, Spread ReadingError, Spread Loss)
{
    public static async Task<MonteCarlo> RunAsync(
        Netlist netlist, int trials, double capacityBits, Func<Netlist, Task<AnalogRun>> simulate)
    {
        AnalogRun? first = null;
        List<(bool Settled, bool Finished, double Reading, double Achieved)> ends = [];
        for (var k = 0; k < trials; k++)
        {
            var parts = netlist.Parts with { Seed = netlist.Parts.Seed + k };
            var run = await simulate(netlist with { Parts = parts }).ConfigureAwait(false);
            first ??= run;
            ends.Add((run.Settled, run.Finished, run.Last.Result, run.Bounds.LowerBits));
        }

        return new MonteCarlo(
            first!,
            trials,
            ends.Count(end => end.Settled),
            ends.Count(end => !end.Finished),
            Spread.Of(ends.Select(end => Math.Abs(end.Reading - capacityBits))),
            Spread.Of(ends.Select(end => Math.Max(capacityBits - end.Achieved, 0))));
    }
}

using System.Diagnostics;

namespace Capflow.Bench;

internal static class Timing
{
    private const int FewestRuns = 3;

    /// <summary>The fastest run in some seconds of them. That leaves out compilation and other processes.</summary>
    public static double WarmMilliseconds(Action work, double seconds = 2)
    {
        var (clock, fastest) = (Stopwatch.StartNew(), double.PositiveInfinity);
        for (var run = 0; run < FewestRuns || clock.Elapsed.TotalSeconds < seconds; run++)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return fastest;
    }

    /// <summary>The mean processor time of a run, over a second of them. Waiting for a core does not count.</summary>
    public static double ProcessorSeconds(Action work)
    {
        work();
        var (start, runs, seconds) = (Environment.CpuUsage.TotalTime, 0L, 0.0);

        // Reading this clock is a system call, so the batches double.
        while (seconds < 1)
        {
            for (var end = 2 * runs + 1; runs < end; runs++)
                work();
            seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        }

        return seconds / runs;
    }
}

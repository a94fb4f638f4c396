using System.Text;
using Capflow.Reference;
using MathNet.Numerics.Distributions;

namespace Capflow.Bench;

/// <summary>What the sampling interval adds to reading and solving a log of two million observations.</summary>
internal static class SamplingBenchmark
{
    private const int Observations = 2_000_000;

    public static Task RunAsync()
    {
        Markdown.Header("inputs", "outputs", "reading and solving", "interval", "adds");
        Measure(levels: 8, sigma: 1);
        Measure(levels: 256, sigma: 20);
        Measure(levels: 1000, sigma: 100);
        return Task.CompletedTask;
    }

    private static void Measure(int levels, double sigma)
    {
        var (random, lines) = (new Random(1), new StringBuilder());
        for (var k = 0; k < Observations; k++)
            lines.Append(k % levels).Append(' ').Append((int)Normal.Sample(random, k % levels, sigma)).Append('\n');

        var log = lines.ToString();
        var channel = SampleReader.Read(new StringReader(log));
        var tallied = CapacitySolver.Solve(channel);
        var plain = Timing.ProcessorSeconds(() => CapacitySolver.Solve(SampleReader.Read(new StringReader(log))));
        var interval = Timing.ProcessorSeconds(
            () => new IntervalSearch(channel, SamplingError.DefaultConfidence, null, default).Around(tallied));

        Markdown.Row(
            $"{channel.Inputs}",
            $"{channel.Outputs}",
            $"{plain:0.000} s",
            $"{interval:0.000} s",
            $"{100 * interval / plain:0}%");
    }
}

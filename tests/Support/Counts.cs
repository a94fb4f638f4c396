using Capflow.Reference;

namespace Capflow.Tests.Support;

internal static class Counts
{
    /// <summary>The counts that a channel was read from.</summary>
    public static int[][] Of(Channel channel) =>
    [
        .. Enumerable.Range(0, channel.Inputs)
            .Select(i => Enumerable.Range(0, channel.Outputs).Select(j => (int)channel.CountOf(i, j)).ToArray()),
    ];
}

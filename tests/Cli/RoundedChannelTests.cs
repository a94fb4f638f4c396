using Capflow.Cli.Serial;
using Capflow.Generator.Emulation;
using Capflow.Reference;

namespace Capflow.Tests.Cli;

public sealed class RoundedChannelTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(9)]
    public void The_capacity_of_the_words_widened_holds_the_channels_own(int bits)
    {
        var missesUnwidened = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var channel = StandardChannels.Random(2 + seed % 3, 2 + seed % 4, seed);
            var rounded = new RoundedChannel(channel, bits);
            var rows = rounded.Words.Select(word => (double)word).Chunk(channel.Outputs);
            var words = CapacitySolver.Solve(Channel.FromRows([.. rows]));

            var run = rounded.Widen(new RunResult(words.LowerBits, words.UpperBits, true, 1, words.Distribution));

            var capacity = CapacitySolver.Solve(channel).LowerBits;
            Assert.InRange(capacity, run.Lower, run.Upper);
            Assert.InRange(Information.MutualBits(channel, [.. run.Distribution]), run.Lower, run.Upper);
            missesUnwidened += capacity < words.LowerBits || capacity > words.UpperBits ? 1 : 0;
        }

        Assert.NotEqual(0, missesUnwidened);
    }

    [Fact]
    public void An_unobserved_inputs_weight_goes_to_the_others()
    {
        var rounded = new RoundedChannel(Channel.FromCounts([[3, 1], [0, 0], [1, 3]]), 8);

        var run = rounded.Widen(new RunResult(0, 1, false, 1, [0.5, 0.25, 0.25]));

        Assert.Equal([0.625, 0, 0.375], run.Distribution);
    }
}

using Capflow.Reference;

namespace Capflow.Experiments;

/// <summary>One channel of the dataset, and the start that every method is given on it.</summary>
internal sealed record Trial(int Size, double Noise, int ChannelSeed, int StartSeed)
{
    /// <summary>The ground truth: the channel is symmetric, so the uniform input achieves it.</summary>
    public double CapacityBits { get; } = Information.MutualBits(
        StandardChannels.Symmetric(Size, Noise, ChannelSeed), [.. Enumerable.Repeat(1.0, Size)]);

    public Channel NewChannel() => StandardChannels.Symmetric(Size, Noise, ChannelSeed);

    public double[] NewStart() => Simplex.Draw(Size, StartSeed);

    public double RelativeError(double bits) => Math.Abs(bits - CapacityBits) / CapacityBits;
}

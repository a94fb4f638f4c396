using Capflow.Reference;

namespace Capflow.Cli.Printing;

/// <summary>Keeps a core's narrow interval from being mistaken for knowledge of the measured channel.</summary>
internal static class SamplingAdvice
{
    private const double Dwarfs = 10;

    public static void NoteIfToleranceIsDwarfed(Channel? channel, double toleranceBits, Terminal terminal)
    {
        if (channel?.Observations is not null && SamplingError.RoughBits(channel) is var error
            && error > Dwarfs * toleranceBits)
        {
            terminal.Note(
                $"the counts have a sampling error of roughly {error:g1} bit, far above the tolerance of "
                + $"{toleranceBits:g3}. A core's interval is for the tallied matrix; solve gives the true channel's.");
        }
    }
}

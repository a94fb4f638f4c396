using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Capflow.Cli;

/// <summary>
/// The process's streams, where those of <see cref="Console"/> would hide that the other end has gone.
/// </summary>
internal static class StandardStreams
{
    private const int BrokenPipe = 32;
    private const int CloseOnExec = 0x80000;

    public static bool IsBrokenPipe(Exception exception) => exception is IOException { HResult: BrokenPipe };

    /// <summary>Empty if standard input was closed.</summary>
    public static Stream Input()
    {
        // The runtime then takes descriptor 0 for a pipe of its own. No inherited descriptor is closed on exec.
        const string Description = "/proc/self/fdinfo/0";
        var flags = File.Exists(Description)
            ? File.ReadLines(Description).FirstOrDefault(line => line.StartsWith("flags:", StringComparison.Ordinal))
            : null;
        return flags is not null && (Convert.ToInt32(flags["flags:".Length..].Trim(), 8) & CloseOnExec) != 0
            ? Stream.Null
            : Console.OpenStandardInput();
    }

    /// <summary>A write to a pipe that nobody reads any more throws.</summary>
    public static TextWriter Output()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.Out;

        // In a file, a FileStream would keep a position of its own, and write over standard error.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek
            ? Console.Out
            : TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(), 1 << 16) { AutoFlush = true });
    }
}

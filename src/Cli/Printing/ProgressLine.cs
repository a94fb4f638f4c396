using System.Diagnostics;

namespace Capflow.Cli.Printing;

/// <summary>
/// One line on standard error that is rewritten as work goes on, and erased at its end. It stays away when the work
/// is quick or nobody is watching, so that logs and pipes get none of it. Any thread may report.
/// </summary>
internal sealed class ProgressLine(TextWriter error, bool isWatched) : IDisposable
{
    private const int BarWidth = 24;
    private const int MostColumns = 78;
    private const string EraseLine = "\r\e[K";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(125);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Lock _gate = new();
    private TimeSpan _nextDraw = 4 * Interval;
    private bool _isDrawn;

    public ProgressLine(Terminal terminal)
        : this(terminal.Error, !Console.IsErrorRedirected && terminal.Error == Console.Error)
    {
    }

    public bool IsWatched => isWatched;

    /// <param name="status">What is going on.</param>
    /// <param name="fraction">How much is done, from 0 to 1, if that is known; it is drawn as a bar.</param>
    public void Report(string status, double? fraction = null)
    {
        lock (_gate)
        {
            if (!isWatched || _clock.Elapsed < _nextDraw)
                return;

            var line = $"{Bar(fraction)}{_clock.Elapsed.TotalSeconds:0} s  {status}";
            error.Write(EraseLine + line[..Math.Min(line.Length, MostColumns)]);
            (_nextDraw, _isDrawn) = (_clock.Elapsed + Interval, true);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (_isDrawn)
                error.Write(EraseLine);
            (_nextDraw, _isDrawn) = (TimeSpan.MaxValue, false);
        }
    }

    private static string Bar(double? fraction) => fraction is { } done
        ? $"[{new string('#', (int)(Math.Clamp(done, 0, 1) * BarWidth)).PadRight(BarWidth, '.')}] "
        : "";
}

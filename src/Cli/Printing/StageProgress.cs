namespace Capflow.Cli.Printing;

/// <summary>A <see cref="ProgressLine"/> whose clock keeps running while an outside tool says nothing.</summary>
internal sealed class StageProgress : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly Terminal _terminal;
    private readonly ProgressLine _line;
    private readonly Timer _timer;
    private volatile string _stage = "";

    public StageProgress(Terminal terminal)
    {
        _terminal = terminal;
        _line = new ProgressLine(terminal);
        _timer = new Timer(_ => _line.Report(_stage), null, Interval, Interval);
    }

    /// <summary>Begins a long stage. A log or a pipe, which gets no rewritten line, gets a line for each.</summary>
    public void Report(string stage)
    {
        Show(stage);
        if (!_line.IsWatched)
            _terminal.Note($"{stage}.");
    }

    /// <summary>On a terminal only, for a status that changes too often for a log.</summary>
    public void Show(string status) => _stage = status;

    public void Dispose()
    {
        _timer.Dispose();
        _line.Dispose();
    }
}

using System.Runtime.ExceptionServices;

namespace Capflow.Generator.Tools;

/// <summary>Keeps the last lines of one stream of a program, and passes every line to a listener.</summary>
internal sealed class LineCapture(
    int linesKept = int.MaxValue, Action<string>? listener = null, Action? onListenerFailure = null)
{
    private readonly Queue<string> _lines = new();
    private ExceptionDispatchInfo? _listenerFailure;

    public string Text => string.Concat(_lines.Select(line => line + '\n'));

    public void Add(string line)
    {
        if (_listenerFailure is not null)
            return;

        if (_lines.Count == linesKept)
            _lines.Dequeue();
        _lines.Enqueue(line);

        try
        {
            listener?.Invoke(line);
        }
        catch (Exception exception)
        {
            // Throwing here would stop the pipe being drained, and leave the program blocked until its time-out.
            _listenerFailure = ExceptionDispatchInfo.Capture(exception);
            onListenerFailure?.Invoke();
        }
    }

    public void ThrowIfListenerFailed() => _listenerFailure?.Throw();
}

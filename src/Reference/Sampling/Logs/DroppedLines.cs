namespace Capflow.Reference;

/// <summary>The lines that were left out for one reason. However many they are, they get one note.</summary>
internal sealed class DroppedLines(string reason)
{
    private int _first = int.MaxValue;
    private long _count;

    public void Add(int line, long count = 1) => (_first, _count) = (Math.Min(_first, line), _count + count);

    public void Report(Action<string> note)
    {
        if (_count > 0)
            note($"dropped line {_first} as {reason}{(_count > 1 ? $", and {_count - 1} more like it" : "")}.");
    }
}

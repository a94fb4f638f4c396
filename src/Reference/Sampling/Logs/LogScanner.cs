using System.Runtime.CompilerServices;

namespace Capflow.Reference;

/// <summary>Takes a log a line at a time. Each is empty, a comment, a header or a pair, or else a fault.</summary>
internal sealed class LogScanner(LineSplitter splitter, LogColumns columns, SampleFormat format)
{
    private readonly Range[] _fields = new Range[splitter.Width];
    private readonly DroppedLines _headers = new("a header");
    private readonly DroppedLines _comments = new("a comment");
    private readonly DroppedLines _misfits = new("not a pair");

    // Among plain pairs, # may be a symbol, which only the whole log can show.
    private readonly bool _hashMayBeSymbol = splitter.Width == 2 && columns.Input == 0;

    private (int Input, int Output) _columns = (columns.Input, columns.Output);
    private int _number;
    private int? _firstPair;

    public PairTally Tally { get; } = new(willBeBinned: format.Bins is not null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(string line)
    {
        _number++;
        var width = splitter.Split(line, _fields);
        var input = width == _fields.Length ? line.AsSpan(_fields[_columns.Input]) : [];
        var output = width == _fields.Length ? line.AsSpan(_fields[_columns.Output]) : [];
        var isPair = !input.IsEmpty && !output.IsEmpty;

        if (columns.Header is { } header && TakeHeader(header, line, input))
        {
            _headers.Add(_number);
        }
        else if (LogHead.MayBeComment(line))
        {
            if (isPair && _hashMayBeSymbol)
                Tally.Add(input, output, _number);
            else if (isPair)
                _comments.Add(_number);
        }
        else if (isPair)
        {
            if (_headers.Count == 0)
                _firstPair ??= _number;
            Tally.Add(input, output, _number);
        }
        else if (!LogHead.IsEmpty(line))
        {
            _misfits.Add(format.KeepStrayLines == false ? _number : throw NotAPair(width));
        }
    }

    /// <summary>Takes out of the tally what only looked like pairs, and reports every line that was dropped.</summary>
    public void Finish(Action<string> note)
    {
        _headers.Report(note);
        _comments.Report(note);
        _misfits.Report(note);
        new Impostors(Tally, format.KeepStrayLines, note).Remove(_firstPair);
    }

    // Each of several joined logs has a header, which may put the columns in another order.
    private bool TakeHeader(LogHeader header, string line, ReadOnlySpan<char> input)
    {
        if (line == header.Line)
        {
            _columns = (columns.Input, columns.Output);
            return true;
        }

        foreach (var name in header.Names)
        {
            if (input.SequenceEqual(name) && splitter.Fields(line) is var names && header.HasNames(names))
            {
                _columns = (names.IndexOf(header.Names[columns.Input]), names.IndexOf(header.Names[columns.Output]));
                return true;
            }
        }

        return false;
    }

    private ChannelFormatException NotAPair(int width)
    {
        var cause = splitter.Width == 2 ? $"an input and an output are needed, separated by {splitter.Name}"
            : width == splitter.Width ? "the input or the output is empty"
            : $"{splitter.Width} fields are needed, separated by {splitter.Name}, and the line has {width}";
        return new ChannelFormatException($"{cause}; --stray-lines drop leaves out such lines", _number);
    }
}

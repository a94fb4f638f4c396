namespace Capflow.Reference;

/// <summary>Shows the first bytes of a stream that may not seek, and then reads it from the start.</summary>
internal sealed class PeekedStream : Stream
{
    private const int HeadLength = 256;

    private readonly Stream _source;
    private readonly byte[] _head;
    private int _replayed;

    public PeekedStream(Stream source)
    {
        var head = new byte[HeadLength];
        _source = source;
        _head = head[..source.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false)];
    }

    public ReadOnlySpan<byte> Head => _head;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        // A terminal that is read again after its end waits for a second one.
        if (_replayed == _head.Length)
            return _head.Length < HeadLength ? 0 : _source.Read(buffer);

        var count = Math.Min(buffer.Length, _head.Length - _replayed);
        Head.Slice(_replayed, count).CopyTo(buffer);
        _replayed += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

namespace Capflow.Cli.Serial;

/// <summary>Bytes to and from a board. Any of them may be lost or damaged.</summary>
internal interface ISerialLine
{
    /// <summary>For messages.</summary>
    string Name { get; }

    void Send(byte[] bytes);

    /// <summary>What has arrived, after a short wait if nothing has; perhaps nothing.</summary>
    byte[] Receive();
}

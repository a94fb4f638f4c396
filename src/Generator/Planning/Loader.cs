using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;
using Capflow.Generator.Logic;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Planning;

/// <summary>
/// The front of a loadable core. It takes a word a cycle, computes the circuit's load phase as the words pass, and
/// judges the matrix by the circuit's requirements.
/// </summary>
internal sealed class Loader
{
    private readonly Planner _core;
    private readonly Pipeline _pipeline;
    private readonly Dictionary<Signal, Expr> _nets;
    private readonly Strobe _valid;
    private readonly Strobe _opens;
    private readonly Strobe _closes;
    private Emulator? _atPowerUp;

    public Loader(Planner core, MatrixPins pins, IMultipliers multipliers, Dictionary<Signal, Expr> scalars)
    {
        (_core, _nets) = (core, new(scalars));
        var (matrix, working) = (pins.Matrix, Working);
        var front = core.Top.Chapter($"Loading: {matrix.Entries.Name} streams in, a word a cycle at best");
        front.Wire(pins.Ready, !core.Ports.Busy);
        Accept = front.Wire("accept", pins.Valid & pins.Ready);
        var column = front.Counter("load_column", matrix.Columns - 1, Accept);
        var rowEnds = front.Wire("row_ends", Accept & column.Is("==", matrix.Columns - 1));
        var row = front.Counter("load_row", matrix.Rows - 1, rowEnds);
        _valid = front.Strobe("load_valid", Accept, note: "bit k: there is a word at lag k");
        _opens = front.Strobe("load_opens", column.Is("==", 0), resets: false, "it is the first of its row");
        _closes = front.Strobe("load_closes", rowEnds, note: "it is the last");

        _pipeline = new Pipeline(core.Fabric, front) { Enable = (_, _) => working, Multipliers = multipliers, FirstCycle = 1 };
        var word = new Net($"{matrix.Entries.Name}_entry", pins.Data.Format);
        _nets[matrix.Entries] = _pipeline.Enter(front.Register(word, (Accept, pins.Data)), cycle: 1);
        foreach (var signal in core.Circuit.In(Phase.Load))
            _nets[signal] = Compute(signal);

        _pipeline.Section = core.Top.Paragraph(core.Options.ResetClearsMatrix
            ? "The verdict."
            : "The verdict. Reset leaves the stored matrix alone, and so it leaves the verdict on it alone too.");
        var faults = core.Circuit.Requirements
            .Select(signal => _pipeline.Align(_nets[signal].AnyBit(), spare: _pipeline.Timing.Lut))
            .Select(fault => _closes[fault.Cycle] & fault.Value)
            .ToList();
        Judge(pins, working, rowEnds & row.Is("==", matrix.Rows - 1), Expr.Any(faults));
    }

    public Net Accept { get; }

    /// <summary>Some word is on its way through.</summary>
    public Net Working { get; } = Net.Bit("loading");

    /// <summary>The last word is in, but not yet through.</summary>
    public Net Draining { get; } = Net.Bit("draining");

    /// <summary>A whole matrix is stored, and all its rows are good.</summary>
    public Net Usable { get; } = Net.Bit("usable");

    /// <summary>The words of the matrix, or of a result of its rows, on their way to storage.</summary>
    public (Expr When, Expr Word) Stream(Signal signal)
    {
        var (word, lag) = _pipeline.Align(_nets[signal], spare: 2 * _pipeline.Timing.Lut);
        return ((signal.Shape.Columns is null ? _closes : _valid)[lag], word);
    }

    /// <summary>What storage holds of those at power-up; nothing if the core has no matrix then.</summary>
    public long[] Contents(Signal signal) => _core.Circuit.LoadableMatrix!.Table.Entries is null
        ? []
        : (_atPowerUp ??= new Emulator(_core.Datapath, new StopRule(0, 1)))[signal].ToArray();

    private Net Compute(Signal signal)
    {
        var (nodes, net) = (_core.Nodes, _core.Nodes.NetOf(signal));
        Expr[] operands = [.. signal.Operands.Select(operand => _nets[operand])];
        _pipeline.Section = _core.Top.Paragraph("");
        if (signal.Operation is Elementwise)
            nodes.Drive(_pipeline, signal, net, operands);
        else
            net = nodes.Conclude(_pipeline, signal, nodes.Reduce(_pipeline, signal, operands, _valid, _opens, null).Total);
        nodes.Head(_pipeline, signal, net, "lag");
        return net;
    }

    private void Judge(MatrixPins pins, Net working, Expr matrixEnds, Expr fault)
    {
        var (section, rst) = (_pipeline.Section, Net.Reset);
        section.Register(working, !rst & (Accept | _valid.Between(1, _pipeline.LastCycle + 2)));
        var drained = section.Wire("drained", !rst & Draining & !working);
        var badRow = Net.Bit("bad_row");
        section.Register(badRow, (rst | drained, Expr.False), (fault, Expr.True));
        section.Register(Draining, (rst | drained, Expr.False), (matrixEnds, Expr.True));
        var resets = _core.Options.ResetClearsMatrix;
        void Flag(Net flag, Constant atPowerUp, params (Expr, Expr)[] cases) => section.Add(resets
            ? new Register(flag, [(rst, Expr.False), .. cases])
            : new Register(flag, [.. cases]) { Initial = atPowerUp });

        var isHeld = pins.Matrix.Table.Entries is null ? Expr.False : Expr.True;
        Flag(Usable, isHeld, (drained, !badRow), (Accept & !rst, Expr.False));
        Flag(pins.Error, Expr.False, (drained, badRow));
    }
}

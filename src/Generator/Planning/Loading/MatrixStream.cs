using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning;

/// <summary>The handshake by which a matrix streams in, and the flags that say whether a whole, good one has.</summary>
internal sealed class MatrixStream
{
    private readonly Planner _core;
    private readonly MatrixPins _pins;

    public MatrixStream(Planner core, MatrixPins pins)
    {
        (_core, _pins) = (core, pins);
        Section = core.Top.Chapter($"Loading: {pins.Matrix.Entries.Name} streams in, a word a cycle at best");
        Section.Wire(pins.Ready, !core.Ports.Busy);
        Accept = Section.Wire("accept", pins.Valid & pins.Ready);
        Position = Position.Of(Section, "load", (pins.Matrix.Rows, pins.Matrix.Columns), Accept);
    }

    public Section Section { get; }

    public Net Accept { get; }

    public Position Position { get; }

    /// <param name="working">High while some word is on its way to storage.</param>
    /// <param name="fault">High when a row is found to be bad.</param>
    public Intake Judge(Expr working, Expr fault)
    {
        var (rst, clears) = (Net.Reset, _core.Options.ResetClearsMatrix);
        var section = _core.Top.Paragraph(clears
            ? "The verdict."
            : "The verdict. Reset leaves the stored matrix alone, and so it leaves the verdict on it alone too.");
        void Flag(Net flag, Constant atPowerUp, params (Expr, Expr)[] cases) => section.Add(clears
            ? new Register(flag, [(rst, Expr.False), .. cases])
            : new Register(flag, [.. cases]) { Initial = atPowerUp });

        var (draining, usable, badRow) = (Net.Bit("draining"), Net.Bit("usable"), Net.Bit("bad_row"));
        var drained = section.Wire("drained", !rst & draining & !working);
        section.Register(badRow, (rst | drained, Expr.False), (fault, Expr.True));
        section.Register(draining, (rst | drained, Expr.False), (Position.MatrixEnds, Expr.True));

        var isHeld = _pins.Matrix.Table.Entries is null ? Expr.False : Expr.True;
        Flag(usable, isHeld, (drained, !badRow), (Accept & !rst, Expr.False));
        Flag(_pins.Error, Expr.False, (drained, badRow));
        return new(Accept, usable & !Accept, !usable & !draining, draining);
    }
}

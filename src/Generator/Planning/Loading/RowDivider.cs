using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning;

/// <summary>
/// As a run starts, turns each row of counts into shares, as <see cref="Counts.Shares"/> does. It reads the row for
/// its total, finds the reciprocal of that a bit a cycle, and reads the row again to multiply by it.
/// </summary>
internal sealed class RowDivider
{
    private readonly Net _count;
    private readonly Net _reciprocal;
    private readonly int _guardBits;

    public RowDivider(Planner core, Matrix matrix, CountMemory counts)
    {
        (_count, _guardBits) = (counts.Word, Counts.TotalBits(matrix.Table));
        _reciprocal = new Net("reciprocal", Expr.Bits(core.Datapath[matrix.Entries].Format.FractionBits + _guardBits + 1));

        // Each row goes through the same steps, from the first to the last.
        var first = counts.SettlingCycles + 1;
        var divides = first + matrix.Columns + 2;
        var last = divides + _reciprocal.Width + matrix.Columns - 2;
        LastCycle = first - 1 + matrix.Rows * (last - first + 1);

        Section = core.Top.Chapter($"Dividing: as a run starts, each row of counts takes steps {first} to {last}");
        var step = new Net("divider_step", Expr.Counting(last));
        Position = Position.Of(Section, "share", (matrix.Rows, matrix.Columns), Issues);
        var again = Section.Wire("next_row_begins", Position.RowEnds & !Position.MatrixEnds);
        Section.Register(
            step,
            (Net.Reset | Position.MatrixEnds, step.Word(0)),
            (again, step.Word(first)),
            (Launch | step.AnyBit(), step + 1));
        Net Window(Net net, int from, int to, Expr reopens) => Section.Register(
            net, !Net.Reset & (step.Is("==", from - 1) | reopens | (net & step.Is("!=", to))), $"steps {from} to {to}");

        var sums = Window(Net.Bit("sums_row"), first, first + matrix.Columns - 1, again);
        var dividing = Window(Net.Bit("dividing"), divides, divides + _reciprocal.Width - 1, Expr.False);
        Window(Issues, last - matrix.Columns + 1, last, Expr.False);
        var column = Section.Counter("count_column", matrix.Columns - 1, sums | Issues);
        counts.Read = (sums | Issues, Position.Row, column);
        Divide(core.Top.Paragraph("Long division of 1 by the row's total."), matrix.Table.Counting!, sums, dividing);
    }

    /// <summary>High in the cycle before the first step.</summary>
    public Net Launch { get; } = Net.Bit("divider_begins");

    /// <summary>A count is read to be multiplied.</summary>
    public Net Issues { get; } = Net.Bit("issues_count");

    /// <summary>Some row had enough counts.</summary>
    public Net HasRow { get; } = Net.Bit("has_row");

    public Section Section { get; }

    public Position Position { get; }

    /// <summary>The cycles from the launch to the last issue.</summary>
    public int LastCycle { get; }

    /// <summary>The share of the count that was issued in cycle 0.</summary>
    public Net Share(Pipeline pipeline, string name, FixedFormat format, Strobe valid, Strobe opens)
    {
        pipeline.Enter(_count, 1, pipeline.Timing.Memory);
        pipeline.Enter(_reciprocal, 1);

        // In halves, each of which is no wider than the multipliers that the iterations need anyway.
        var (width, half) = (_reciprocal.Width, _reciprocal.Width / 2);
        Term Half(string suffix, int low, int bits) => new(
            pipeline.Multiply($"scaled_{suffix}", _count, _reciprocal.Part(low, bits), Expr.Bits(_count.Width + bits)),
            low);
        List<Term> halves = [Half("low", 0, half), Half("high", half, width - half)];
        var scaled = pipeline.Named("scaled", pipeline.Sum("scaled", halves, Expr.Bits(width)));

        var spare = pipeline.Timing.Adder(_guardBits) + pipeline.Timing.Lut;
        var (dropped, cycle) = pipeline.Align(scaled.Part(0, _guardBits), spare);
        var residue = new Net("residue", Expr.Bits(_guardBits + 1));
        var carried = residue.Part(0, _guardBits);
        var earlier = opens[cycle].Pick(carried.Word(carried.Format.Range.Max), carried);
        pipeline.Section.Register(
            residue, (valid[cycle], earlier.Part(0, residue.Width) + dropped.Part(0, residue.Width)));
        pipeline.Enter(residue, cycle + 1);

        var carry = residue.Part(_guardBits, 1).Part(0, format.Width);
        return pipeline.Let(name, (scaled.Part(_guardBits, format.Width) + carry).As(format), note: "a row sums to 1");
    }

    private void Divide(Section section, Counting counting, Net sums, Net dividing)
    {
        var total = new Net("row_total", Expr.Bits(_guardBits));
        var arrives = section.Register(Net.Bit("count_arrives"), sums);
        section.Register(total, (Launch | Issues, total.Word(0)), (arrives, total + _count.Part(0, _guardBits)));
        var takesPart = section.Register(Net.Bit("row_takes_part"), total.Is(">=", counting.LeastTotal));
        section.Register(HasRow, (Launch, Expr.False), (dividing & takesPart, Expr.True));

        var remainder = new Net("remainder", Expr.Bits(_guardBits + 1));
        var trial = section.Wire("trial", remainder.Part(0, _guardBits + 2) - total.Part(0, _guardBits + 2));
        var isShort = trial.Part(_guardBits + 1, 1);
        var left = isShort.Pick(remainder.Part(0, _guardBits), trial.Part(0, _guardBits));
        section.Register(remainder, (!dividing, remainder.Word(1)), (Expr.True, Expr.Join(left, Expr.False)));
        section.Register(
            _reciprocal, (dividing, Expr.Join(_reciprocal.Part(0, _reciprocal.Width - 1), takesPart & !isShort)));
    }
}

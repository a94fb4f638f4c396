using Capflow.FixedPoint;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// A vector's memory. Every pass goes through all its words in order, so it needs no addresses, only two pointers that
/// wrap. The word under the read pointer is always on <see cref="Output"/>; a read strobe moves on to the next.
/// </summary>
internal sealed class Store(string name, FixedFormat format, int depth)
{
    /// <summary>A word written in one cycle is on the output this many cycles later.</summary>
    public const int Cycles = 2;

    private readonly List<Expr> _reads = [];
    private readonly List<(Expr When, Expr Word)> _writes = [];

    public Net Output { get; } = new($"{name}_out", format);

    /// <summary>The words at power-up, if they matter.</summary>
    public long[] Contents { get; init; } = [];

    /// <summary>
    /// For a state, which has two banks: the one that is read. New values go into the other, so that the old ones
    /// last until the phase ends, and are still there if the run ends with it.
    /// </summary>
    public Net? Bank { get; init; }

    /// <summary>What reset fills it with if the ports write it; otherwise what it reads as while it is fresh.</summary>
    public Constant? Initial { get; init; }

    /// <summary>High while a state that starts afresh has not been given a value.</summary>
    public Net? Fresh { get; init; }

    public VectorPins? Pins { get; init; }

    public void ReadOn(Expr strobe) => _reads.Add(strobe);

    public void WriteOn((Expr When, Expr Word) stream) => _writes.Add(stream);

    /// <returns>Where its element <see cref="Net.Copy"/> is held.</returns>
    public Expr Finish(Section section, Planner core, Expr working)
    {
        var pointer = new Net($"{name}_read_ptr", Expr.Counting(depth - 1));
        var memory = new Net($"{name}_mem", format, Bank is null ? depth : (1 << pointer.Width) + depth);
        Expr In(Expr? bank, Expr address) => bank is null ? address : Expr.Join(bank, address);

        Expr address = Pins?.Address ?? pointer.Word(0) as Expr;
        if (_reads.Count > 0)
        {
            var next = section.Wire($"{name}_raddr", Expr.Any(_reads).Pick(pointer.Next(depth - 1), pointer));
            section.Register(pointer, (Net.Reset, pointer.Word(0)), (Expr.True, next));
            address = Pins?.Data is null ? next : working.Pick(next, Pins.Address);
        }

        var word = section.Register(Fresh is null ? Output : new Net($"{name}_word", format), memory[In(Bank, address)]);
        if (Fresh is not null)
            section.Wire(Output, Fresh.Pick(Initial!, word));

        var reachable = Pins is null ? Expr.False
            : !core.Ports.Busy & (depth < 1 << pointer.Width ? Pins.Address.Is("<", depth) : Expr.True);
        if (Pins?.Data is { } data)
        {
            var shown = !Net.Reset & reachable & (Pins.Port.IsExposedState ? Expr.True : core.HasResult);
            section.Wire(data, section.Register(Net.Bit($"{name}_shown"), shown).Pick(Output, data.Word(0)));
        }

        var clearing = Pins?.Write is null ? null : Net.Bit($"{name}_clearing");
        if (clearing is not null)
            _writes.Insert(0, (clearing, Initial!));

        (Expr When, Expr Address, Expr Data)? write = null;
        if (_writes.Count > 0)
        {
            var when = section.Wire($"{name}_write", Expr.Any(_writes.Select(stream => stream.When)));
            var place = section.Counter($"{name}_write_ptr", depth - 1, when);
            var value = _writes.SkipLast(1).Reverse().Aggregate(_writes[^1].Word, (rest, s) => s.When.Pick(s.Word, rest));
            write = (when, In(Bank is null ? null : !Bank, place), value);
            if (clearing is not null)
            {
                // Reset writes the initial value, a word a cycle. While the core is idle, the ports have the memory.
                section.Register(clearing, Net.Reset | (clearing & place.Is("!=", depth - 1)));
                core.BusyWhile(clearing);
                write = (
                    when | (reachable & Pins!.Write!),
                    In(Bank is null ? null : working.Pick(!Bank, Bank), core.Ports.Busy.Pick(place, Pins!.Address)),
                    core.Ports.Busy.Pick(value, Pins.WriteData!));
            }
        }

        section.Add(new Memory(memory, Contents, format.Width, write));
        return memory[In(Bank, Net.Copy.Part(0, pointer.Width))];
    }
}

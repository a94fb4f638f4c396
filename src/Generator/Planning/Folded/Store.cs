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
    private readonly List<Expr> _broadReads = [];
    private readonly List<(Expr When, Expr Word)> _writes = [];

    public Net Output { get; } = new($"{name}_out", format);

    /// <summary>The words at power-up, if they matter.</summary>
    public long[] Contents { get; init; } = [];

    /// <summary>
    /// For a state, which has two banks: the one that is read. New values go into the other, so that the old ones
    /// last until the phase ends, and are still there if the run ends with it.
    /// </summary>
    public Net? Bank { get; init; }

    /// <summary>High when the banks change places.</summary>
    public Expr Advances { get; init; } = Expr.False;

    /// <summary>What reset fills it with if the ports write it; otherwise what it reads as while it is fresh.</summary>
    public Constant? Initial { get; init; }

    /// <summary>High while a state that starts afresh has not been given a value.</summary>
    public Net? Fresh { get; init; }

    public VectorPins? Pins { get; init; }

    /// <summary>
    /// Whether the ports find the initial value at once after reset, and need not wait for it to be written.
    /// </summary>
    public bool ResetsAtOnce { get; init; }

    /// <summary>Adjacent words, each from a memory of its own, for an engine that takes several at a time.</summary>
    public IReadOnlyList<Net> Outputs => field ??= Breadth == 1
        ? [Output]
        : [.. Enumerable.Range(0, Breadth).Select(k => new Net($"{name}_out{k}", format))];

    /// <summary>How many of those there are: a power of two that divides the depth.</summary>
    public int Breadth { get; init; } = 1;

    private int FieldBits => int.Log2(Breadth);

    public void ReadOn(Expr strobe, bool isBroad = false) =>
        (isBroad && Breadth > 1 ? _broadReads : _reads).Add(strobe);

    public void WriteOn((Expr When, Expr Word) stream) => _writes.Add(stream);

    /// <returns>Where its element <see cref="Net.Copy"/> is held.</returns>
    public Expr Finish(Planner core, string heading, Expr working)
    {
        var section = core.Top.Paragraph(heading);
        var address = ReadAddress(section, working);
        var reachable = Pins is null ? Expr.False
            : !core.Ports.Busy & (depth < 1 << address.Width ? Pins.Address.Is("<", depth) : Expr.True);
        if (Pins?.Data is { } data)
        {
            var shown = !Net.Reset & reachable & (Pins.Port.IsExposedState ? Expr.True : core.HasResult);
            section.Wire(data, section.Register(Net.Bit($"{name}_shown"), shown).Pick(Output, data.Word(0)));
        }

        var write = WritePort(section, core, working, reachable);
        var blank = ResetsAtOnce && Pins?.Write is not null ? BlankFlags(core, reachable) : null;
        var copy = Net.Copy.Part(0, address.Width);
        List<Expr> probes = [];
        foreach (var (k, output) in Outputs.Index())
        {
            var stem = Breadth == 1 ? name : $"{name}{k}";
            var rows = depth / Breadth;
            var memory = new Net(
                $"{stem}_mem", format, Bank is null ? rows : (1 << (address.Width - FieldBits)) + rows);
            var isInitial = blank is null
                ? Fresh
                : section.Register(Net.Bit($"{stem}_is_blank"), blank[InField(address, k)]);
            var word = section.Register(
                isInitial is null ? output : new Net($"{stem}_word", format), memory[Row(Bank, address)]);
            if (isInitial is not null)
                section.Wire(output, isInitial.Pick(Initial!, word));

            section.Add(new Memory(
                memory,
                Breadth == 1 ? Contents : [.. Contents.Where((_, index) => index % Breadth == k)],
                format.Width,
                write is var (when, bank, place, value) ? (when & IsField(place, k), Row(bank, place), value) : null)
            {
                InBlocks = write is not null && core.Fabric.InBlocks(memory),
            });
            probes.Add(memory[Row(Bank, copy)]);
        }

        if (Breadth > 1)
        {
            var field = section.Register(new Net($"{name}_field", Expr.Bits(FieldBits)), address.Part(0, FieldBits));
            section.Wire(Output, Choose(field, Outputs));
        }
        return blank is null ? Choose(copy, probes) : blank[Net.Copy].Pick(Initial!, Choose(copy, probes));
    }

    private Expr Row(Expr? bank, Expr address)
    {
        var row = Breadth == 1 ? address : address.Part(FieldBits, address.Width - FieldBits);
        return bank is null ? row : Expr.Join(bank, row);
    }

    private Expr IsField(Expr address, int k) => Breadth == 1 ? Expr.True : address.Part(0, FieldBits).Is("==", k);

    private Expr InField(Expr address, int k) =>
        Breadth == 1 ? address : Expr.Join(Row(null, address), new Constant(k, Expr.Bits(FieldBits)));

    private Expr Choose(Expr address, IReadOnlyList<Expr> fields) => Enumerable.Range(0, Breadth - 1).Reverse()
        .Aggregate(fields[^1], (rest, k) => IsField(address, k).Pick(fields[k], rest));

    private Net ReadAddress(Section section, Expr working)
    {
        if (_reads.Count + _broadReads.Count == 0)
            return Pins!.Address;

        var pointer = new Net($"{name}_read_ptr", Expr.Counting(depth - 1));
        var leap = pointer.Is("==", depth - Breadth).Pick(pointer.Word(0), pointer + Breadth);
        var next = section.Wire(
            $"{name}_raddr", Expr.Any(_broadReads).Pick(leap, Expr.Any(_reads).Pick(pointer.Next(depth - 1), pointer)));
        section.Register(pointer, (Net.Reset, pointer.Word(0)), (Expr.True, next));
        return Pins?.Data is null ? next : section.Wire($"{name}_place", working.Pick(next, Pins.Address));
    }

    // While the core is idle the ports have the memory. Reset writes the initial value, a word a cycle.
    private (Expr When, Expr? Bank, Expr Address, Expr Word)? WritePort(
        Section section, Planner core, Expr working, Expr reachable)
    {
        var clearing = Pins?.Write is null || ResetsAtOnce ? null : Net.Bit($"{name}_clearing");
        List<(Expr When, Expr Word)> writes = clearing is null ? _writes : [(clearing, Initial!), .. _writes];
        if (writes.Count == 0)
            return Pins?.Write is null ? null : (reachable & Pins.Write, null, Pins.Address, Pins.WriteData!);

        var when = section.Wire($"{name}_write", Expr.Any(writes.Select(stream => stream.When)));
        var place = section.Counter($"{name}_write_ptr", depth - 1, when);
        var word = writes.SkipLast(1).Reverse()
            .Aggregate(writes[^1].Word, (rest, stream) => stream.When.Pick(stream.Word, rest));
        if (clearing is not null)
            core.BusyWhile(section.Register(clearing, Net.Reset | (clearing & place.Is("!=", depth - 1))));
        return Pins?.Write is null ? (when, Bank is null ? null : !Bank, place, word) : (
            when | (reachable & Pins.Write),
            Bank is null ? null : working.Pick(!Bank, Bank),
            section.Wire($"{name}_waddr", when.Pick(place, Pins.Address)),
            section.Wire($"{name}_wword", when.Pick(word, Pins.WriteData!)));
    }

    private Net BlankFlags(Planner core, Expr reachable)
    {
        var blank = new Net($"{name}_blank", Expr.Bits(1), depth);
        var written = reachable & Pins!.Write! & Pins.Address.Is("==", Net.Copy.Part(0, Pins.Address.Width));
        core.Top.Paragraph(
            $"From reset until it is written, an element of {name} reads as its initial value.", (0, depth))
            .Register(blank[Net.Copy], (Net.Reset, Expr.True), (written | Advances, Expr.False));
        return blank;
    }
}

using Capflow.FixedPoint;

namespace Capflow.Generator.Logic;

/// <summary>
/// Turns equations into pipelined logic. It knows the cycle of each of its nets and how late in that cycle the net
/// settles, puts a register wherever the next step would miss the clock, and delays the operands that come early.
/// A net that it has not been told of is taken to hold still.
/// </summary>
internal sealed class Pipeline(Fabric fabric, Section section)
{
    private readonly Dictionary<Net, Value> _values = [];
    private readonly Dictionary<Net, int> _firstReads = [];

    public Fabric Fabric { get; } = fabric;

    public Timing Timing => Fabric.Timing;

    /// <summary>Where its statements go.</summary>
    public Section Section { get; set; } = section;

    /// <summary>
    /// The interval of a pipeline whose inputs hold still until it has finished, so no path needs balancing.
    /// </summary>
    public const int Once = 1 << 30;

    /// <summary>
    /// The fewest cycles from one element to the next. Above 1, a register must be enabled only for its element, which
    /// it then holds that long, so a delay line needs that many times fewer.
    /// </summary>
    public int Interval { get; init; } = 1;

    /// <summary>Enables the registers that are written from the first to the last given cycle.</summary>
    public Func<int, int, Expr> Enable { get; init; } = (_, _) => Expr.True;

    public IMultipliers Multipliers { get; init; } = OwnMultipliers.Instance;

    /// <summary>Nothing that is added from now on happens before this cycle.</summary>
    public int FirstCycle { get; set; }

    /// <summary>The last cycle in which it reads or writes anything.</summary>
    public int LastCycle { get; private set; }

    /// <summary>For each net that has to hold still, the cycle from which it must.</summary>
    public IReadOnlyDictionary<Net, int> FirstReads => _firstReads;

    /// <summary>Takes a net in. Without a cycle, it gets that of its first reader.</summary>
    public Net Enter(Net net, int? cycle, double settles = 0, string? stem = null)
    {
        var lasts = Interval == Once && settles == 0 ? Once : 1;
        _values[net] = new Value(net, stem ?? net.Name, settles, lasts, Section) { Cycle = cycle };
        return net;
    }

    /// <summary>Takes in a register that something else drives, and returns its cycle.</summary>
    public int Arrives(Expr target, int cycle)
    {
        if (target is Net net)
            Enter(net, cycle);
        LastCycle = Math.Max(LastCycle, cycle - 1);
        return cycle;
    }

    public int CycleOf(Net net) => _values[net].Cycle ??= 0;

    /// <summary>The cycle in which the finished module has a value under the net's name.</summary>
    public int CycleUnderName(Net net) => CycleOf(net) + (_values[net].IsOnlyDelayed ? 1 : 0);

    /// <summary>
    /// Names a value. It becomes a register if no reader can use it in the same cycle, and otherwise a wire.
    /// </summary>
    public Net Let(string name, Expr value, int earliest = 0, string? note = null)
    {
        var net = new Net(name, value.Format);
        Drive(net, value, earliest: earliest, note: note);
        return net;
    }

    /// <summary>The value as something whose bits can be picked.</summary>
    public Expr Named(string name, Expr value, string? note = null) =>
        value is Op ? Let(name, value, note: note) : value;

    /// <summary>When a value settles, in cycles and their fractions.</summary>
    public double TimeOf(Expr value)
    {
        var cycle = LatestCycle(value, 0);
        return cycle + Math.Min(Settles(value, cycle) / Timing.Budget, 1);
    }

    /// <summary>The first cycle in which a value can come straight from registers.</summary>
    public int CycleWhenRegistered(Expr value) => (int)Math.Ceiling(TimeOf(value));

    /// <returns>The cycle in which the target has the value.</returns>
    public int Drive(Expr target, Expr value, bool registered = false, int earliest = 0, string? note = null)
    {
        (value, var cycle) = Align(value, earliest: earliest);
        var settles = Settles(value, cycle);
        if (registered)
        {
            Section.Add(new Register(target, [(Enable(cycle, cycle), value)]) { Note = note });
            if (target is Net held)
                _values[held] = new Value(held, held.Name, 0, Interval, Section) { Cycle = cycle + 1 };
            return cycle + 1;
        }

        var wire = _values[Enter((Net)target, cycle, settles)] with { Definition = value };
        _values[(Net)target] = wire;
        Section.Add(() => wire.IsOnlyDelayed ? AsRegister(wire, note) : new Wire(target, value) { Note = note });
        return cycle;
    }

    /// <summary>A value with all its nets in one cycle: the first that leaves <paramref name="spare"/> time.</summary>
    public (Expr Value, int Cycle) Align(Expr value, double spare = 0, int earliest = 0)
    {
        var cycle = LatestCycle(value, earliest);
        var settles = Settles(value, cycle);
        if (settles + spare > Timing.Budget && Settles(value, cycle + 1) < settles)
            cycle++;
        LastCycle = Math.Max(LastCycle, cycle);
        return (value.Replace(net => At(net, cycle)), cycle);
    }

    /// <summary>Two values in one cycle, likewise.</summary>
    public (Expr A, Expr B, int Cycle) Align(Expr a, Expr b, double spare)
    {
        var (both, cycle) = Align(Expr.Join(a, b), spare);
        return (((Op)both).Operands[0], ((Op)both).Operands[1], cycle);
    }

    /// <summary>The low bits of an exact product.</summary>
    public Expr Multiply(string name, Expr a, Expr b, FixedFormat format, string? note = null)
    {
        var width = Math.Max(format.Width, Math.Max(a.SignedWidth, b.SignedWidth));
        var wide = Expr.Holding(width, format.FractionBits, format.Signed);
        return Multipliers.Multiply(this, new Net(name, wide), a, b, note).In(format);
    }

    private int LatestCycle(Expr value, int earliest)
    {
        var cycle = Math.Max(earliest, FirstCycle);
        value.Replace(net =>
        {
            cycle = Math.Max(cycle, _values.GetValueOrDefault(net)?.Cycle ?? 0);
            return net;
        });
        return cycle;
    }

    private double Settles(Expr value, int cycle) => Timing.Of(
        value, net => _values.GetValueOrDefault(net) is { } known && !(known.Cycle < cycle) ? known.Settles : 0);

    private Net At(Net net, int cycle)
    {
        if (_values.GetValueOrDefault(net) is not { } value)
        {
            _firstReads[net] = Math.Min(_firstReads.GetValueOrDefault(net, cycle), cycle);
            return net;
        }

        var age = cycle - (value.Cycle ??= cycle);
        if (age < value.Lasts)
        {
            value.IsReadAtOnce = true;
            return net;
        }

        var wanted = (age - value.Lasts) / Interval;
        for (var taps = value.Taps; taps.Count <= wanted;)
        {
            var (earlier, tapAge) = (taps.LastOrDefault(net), value.Lasts + taps.Count * Interval);
            var (tap, written) = (new Net($"{value.Stem}_d{tapAge}", net.Format), value.Cycle.Value + tapAge - 1);
            var register = new Register(tap, [(Enable(written, written), earlier)]);
            value.Home.Add(() => earlier == net && value.IsOnlyDelayed ? null : register);
            taps.Add(tap);
            _values[tap] = new Value(tap, tap.Name, 0, Interval, value.Home) { Cycle = written + 1 };
        }

        return value.Taps[wanted];
    }

    // The wire would only feed its first tap, so that tap takes its logic and its name.
    private Register AsRegister(Value wire, string? note)
    {
        foreach (var (k, tap) in wire.Taps.Index())
            tap.Rename(k == 0 ? wire.Net.Name : $"{wire.Stem}_d{k * Interval}", k == 0 && wire.Net.IsSignal);
        var enable = Enable(wire.Cycle!.Value, wire.Cycle.Value);
        return new Register(wire.Taps[0], [(enable, wire.Definition!)]) { Note = note };
    }

    /// <summary>A net, how late in its cycle it settles, for how many cycles it lasts, and its delay line.</summary>
    private sealed record Value(Net Net, string Stem, double Settles, int Lasts, Section Home)
    {
        public int? Cycle { get; set; }

        public List<Net> Taps { get; } = [];

        /// <summary>The logic behind it, if it is a wire of this pipeline's.</summary>
        public Expr? Definition { get; init; }

        public bool IsReadAtOnce { get; set; }

        public bool IsOnlyDelayed => Definition is not null && !IsReadAtOnce && Taps.Count > 0;
    }
}

using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// The graph as a sequence of passes over vectors in memory. One pass runs at a time, so they can all share the same
/// few multipliers. A run's cycles are numbered from 1, and every iteration has the same numbers.
/// </summary>
internal sealed class FoldedPlanner(Datapath datapath, CoreOptions options, Layout layout)
    : Planner(datapath, options, layout)
{
    private readonly BorrowedMultipliers _loaderLoans = new();
    private readonly Net _working = Net.Bit("working");
    private readonly Dictionary<(bool, bool), (Net? Bank, Net? Fresh, Expr Advances)> _flags = [];
    private readonly List<(Net Net, int First, int Last)> _windows = [];
    private int _passCount;

    public MultiplierPool Pool { get; } = new();

    /// <summary>By matrix.</summary>
    public OrderedDictionary<Signal, Engine> Engines { get; } = [];

    /// <summary>By vector.</summary>
    public OrderedDictionary<Signal, Store> Stores { get; } = [];

    /// <summary>By product: its vector, with an element for each lane in every word.</summary>
    public OrderedDictionary<Signal, Store> RowOperands { get; } = [];

    /// <summary>The logic of the scalars, which runs freely. Its cycles are those of the run.</summary>
    public Pipeline ScalarLogic { get; } = new(layout.Fabric, new Section()) { Interval = Pipeline.Once };

    protected override IMultipliers LoaderMultipliers => _loaderLoans;

    /// <summary>Makes a net high from the first cycle to the last.</summary>
    public void Window(Net net, int first, int last) => _windows.Add((net, first, last));

    /// <summary>A scalar as a register, and the first cycle in which it can be read.</summary>
    public (Expr Value, int Cycle) Ready(Signal scalar) => ScalarLogic.Align(Scalars[scalar], Fabric.Timing.Budget);

    public Net Keep(Signal scalar, Net net) => (Net)(Scalars[scalar] = net);

    protected override (int?, int, int, string) PlanGraph(Loader? loader)
    {
        var sequence = Top.Chapter("The sequence of the passes");
        var (atStart, inIteration) = (Passes.Of(Circuit, Phase.Start), Passes.Of(Circuit, Phase.Iteration));
        PlanStorage([.. atStart, .. inIteration], loader, sequence);

        var startCycles = Started is null ? 0 : PlanPhase(Phase.Start, atStart, 0, sequence, Begins);
        var launch = sequence.Wire("launch", (Started ?? Begins) | Commit, "an iteration begins in the next cycle");
        var end = PlanPhase(Phase.Iteration, inIteration, startCycles, sequence, launch);
        Sequence(sequence, startCycles, end);

        Top.Chapter("What the passes share. A pass goes through a memory from end to end, so its pointers simply wrap");
        foreach (var (matrix, engine) in Engines)
        {
            engine.Finish(
                Top.Paragraph(Nodes.Heading(matrix)),
                $"{Options.Name}_matrix{(Engines.Count == 1 ? "" : $"_{matrix.Name}")}");
        }

        foreach (var (vector, store) in Stores)
        {
            var heading = vector.Operation is Operation.Source
                ? Nodes.Heading(vector)
                : $"{vector.Name}, kept for later";
            Probes[vector] = store.Finish(this, heading, _working);
        }

        foreach (var (product, store) in RowOperands)
        {
            store.Finish(
                this, $"{product.Operands[1].Name}, with an element for each column of a tile in a word", _working);
        }

        Pool.Lend(Expr.True, [], _loaderLoans.Loans);
        Pool.Finish(Top, Fabric, _working | (loader?.Working ?? (Expr)Expr.False));

        var used = Circuit.Matrices.Select(matrix => WalkOf(matrix).Lanes).DefaultIfEmpty(1).Max();
        return (used, startCycles, end - startCycles, $"Vectors live in memories. An iteration is {inIteration.Count} "
            + "passes, one after another, each of which streams elements through a pipeline; "
            + "a signal's lag is how many cycles it is behind the head of its pass. The passes take turns on the same "
            + $"multipliers, and a matrix product does {used} multiply-accumulates a cycle.");
    }

    // A vector's memory is laid out for one depth of tile.
    private MatrixWalk WalkOf(Matrix matrix) =>
        MatrixWalk.Of(matrix, Layout.Lanes!.Value, mayBeDeep: Circuit.Matrices.Count == 1);

    private void PlanStorage(List<Pass> passes, Loader? loader, Section sequence)
    {
        foreach (var matrix in Circuit.Matrices.Where(m => passes.Exists(p => p.Product?.Operands[0] == m.Entries)))
            Engines.Add(matrix.Entries, new Engine(this, matrix, WalkOf(matrix), loader));
        foreach (var product in passes.SelectMany(pass => pass.Feeds))
        {
            var engine = Engines[product.Operands[0]];
            var word = Expr.Bits(engine.Walk.Breadth * engine.Operand.Width);
            RowOperands.Add(product, new Store($"{product.Name}_operand", word, engine.Walk.Groups));
        }

        HashSet<Signal?> read = [.. passes.SelectMany(pass => pass.Reads.Append(pass.ColumnOperand))];
        foreach (var vector in Circuit.Signals.Where(signal => read.Contains(signal) || Ports.Of(signal) is not null))
        {
            var (isLoaded, isState) = (Circuit.PhaseOf(vector) == Phase.Load, vector.Operation is Operation.State);
            var (bank, fresh, advances) = isState ? FlagsOf(vector, sequence) : (null, null, Expr.False);
            var broadest = passes.Find(pass => pass.ColumnOperand == vector)?.Product;
            Stores.Add(vector, new Store(vector.Name, Datapath[vector].Format, vector.Length)
            {
                Contents = isLoaded ? loader!.Contents(vector)
                    : vector.Operation is Operation.Constant ? Datapath[vector].Words
                    : [],
                Initial = isState || vector.Operation is Operation.Input ? Initial(vector) : null,
                Bank = bank,
                Advances = advances,
                Fresh = fresh,
                ResetsAtOnce = Layout.IsSmall(Circuit),
                Breadth = broadest is null ? 1 : Engines[broadest.Operands[0]].Walk.Depth,
                Pins = Ports.Of(vector),
            });
            if (isLoaded)
                Stores[vector].WriteOn(loader!.Stream(vector));
        }
    }

    // States that take their values at the same moments share their flags.
    private (Net? Bank, Net? Fresh, Expr Advances) FlagsOf(Signal state, Section sequence)
    {
        var kind = (
            Exposed: Ports.Of(state) is { Write: not null },
            Starts: Circuit.Updates(Phase.Start).Any(u => u.State == state));
        if (!_flags.TryGetValue(kind, out var flags))
        {
            var advances = (kind.Starts ? Started! : (Expr)Expr.False) | Commit;
            var bank = Net.Bit($"{state.Name}_bank");
            _flags[kind] = flags = (bank, kind.Exposed ? null : Net.Bit($"{state.Name}_fresh"), advances);
            sequence.Register(bank, (Net.Reset, Expr.False), (advances, !bank));
            if (flags.Fresh is { } fresh)
                sequence.Register(fresh, (Go, Expr.True), (advances, Expr.False));
        }

        return flags;
    }

    /// <returns>The phase's last cycle.</returns>
    private int PlanPhase(Phase phase, IReadOnlyList<Pass> passes, int before, Section sequence, Net launch)
    {
        var clear = Net.Bit(phase == Phase.Start ? "start_clears" : "clears");
        if (passes.Any(pass => pass.Reductions.Count > 0))
            sequence.Register(clear, launch, "the accumulators");

        var end = before;
        PlanScalars(phase, before + 1);
        foreach (var pass in passes)
        {
            end = new PassPlanner(this, pass, _passCount++, clear).Plan(phase, earliest: end + Store.Cycles);
            PlanScalars(phase, before + 1);
        }

        // The decision to stop takes a cycle of its own.
        var decided = phase == Phase.Iteration ? Math.Max(Settle(Circuit.Residual), before + 1) + 1 : 0;
        return ScalarsAtEnd(phase).Select(Settle).Concat([end, decided, before + 2]).Max();
    }

    private int Settle(Signal scalar)
    {
        (Scalars[scalar], var cycle) = Ready(scalar);
        return cycle;
    }

    /// <summary>The scalars that need no pass, as soon as their operands are there.</summary>
    private void PlanScalars(Phase phase, int firstCycle)
    {
        foreach (var signal in Circuit.In(phase).Where(Passes.NeedsNoPass))
        {
            if (Scalars.ContainsKey(signal) || !signal.Operands.All(Scalars.ContainsKey))
                continue;

            Expr[] operands = [.. signal.Operands.Select(operand => Scalars[operand])];
            (ScalarLogic.Section, ScalarLogic.FirstCycle) = (Top.Paragraph(""), firstCycle);
            var net = Keep(signal, Nodes.NetOf(signal));
            Nodes.Drive(ScalarLogic, signal, net, operands);
            Nodes.Head(ScalarLogic, signal, net, "from cycle");
        }
    }

    private void Sequence(Section section, int startCycles, int end)
    {
        var cycle = new Net("cycle", Expr.Counting(end));
        section.Register(_working, !Net.Reset & (Begins | Commit | (_working & !Last)));
        section.Register(
            cycle,
            (Net.Reset | (Last & !Commit), cycle.Word(0)),
            (Last, cycle.Word(startCycles + 1)),
            (Begins | _working, cycle + 1));
        section.Register(Last, !Net.Reset & cycle.Is("==", end - 1), $"cycle {end}");
        if (Started is not null)
            section.Register(Started, !Net.Reset & cycle.Is("==", startCycles - 1), $"cycle {startCycles}");
        foreach (var (net, first, last) in _windows)
        {
            var opens = cycle.Is("==", first - 1) | (net & cycle.Is("!=", last));
            section.Register(net, !Net.Reset & opens, $"cycles {first} to {last}");
        }
    }
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>
/// A matrix in RAM and the lanes that multiply by it: one module, which serves every product with that matrix.
/// </summary>
internal sealed class Engine
{
    private readonly ModuleDraft _module = new();
    private readonly BorrowedMultipliers _borrowed = new();
    private readonly Timing _timing;
    private readonly Net _entry;
    private readonly Net _x;
    private readonly Net _take;
    private readonly FixedFormat _sum;
    private readonly Dictionary<bool, Direction> _directions = [];
    private readonly List<(Expr When, bool PerRow, Expr Issue, Expr Operand)> _uses = [];
    private readonly List<(Net, Expr)> _connections = [];

    public Engine(Planner core, Matrix matrix, int lanes, Loader? loader)
    {
        var products = core.Circuit.Signals
            .Where(signal => signal.Operation is Operation.MatrixProduct && signal.Operands[0] == matrix.Entries)
            .Select(signal => core.Datapath[signal])
            .ToList();
        static FixedFormat Holding(IEnumerable<FixedRange> ranges) =>
            ranges.Select(range => range.Format.Range with { FractionBits = 0 }).Aggregate((a, b) => a.Union(b)).Format;

        (Walk, _timing, _entry) = (MatrixWalk.Of(matrix, lanes), core.Options.Timing, core.Nodes.NetOf(matrix.Entries));
        Operand = Holding(products.Select(product => product.Operands.B));
        _sum = Holding(products.Select(product => product.Exact));
        _module.Input(Net.Reset);
        foreach (var perRow in products.Select(product => IsPerRow(product.Signal)).Distinct())
        {
            var name = perRow ? "row" : "column";
            _directions[perRow] = new(
                _module.Input(Net.Bit($"by_{name}s")),
                _module.Output(Net.Bit($"{name}_valid")),
                _module.Output(new Net($"{name}_sum", _sum)),
                Outer(Net.Bit($"{name}_valid")),
                Outer(new Net($"{name}_sum", _sum)));
        }

        _take = _module.Output(Net.Bit("take"), "x is used in this cycle");
        _x = _module.Input("x", Expr.Bits(Walk.Lanes * Operand.Width));
        Take = Outer(_take);

        var contents = matrix.Table.Loadable ? loader!.Contents(matrix.Entries) : core.Datapath[matrix.Entries].Words;
        PlanLanes(Walk.Arrange(contents), matrix.Table.Loadable ? loader!.Stream(matrix.Entries) : null);
        _connections.AddRange([(_take, Take), .. Loans.Import(_entry.Name, _borrowed.Export(_module))]);
    }

    public MatrixWalk Walk { get; }

    /// <summary>Of an element of the vector, whatever the product.</summary>
    public FixedFormat Operand { get; }

    /// <summary>High when a word of the vector has been used.</summary>
    public Net Take { get; }

    /// <summary>The first lane's product, which takes a shared multiplier in each of the engine's passes.</summary>
    public BorrowedMultipliers Loans { get; } = new();

    public static bool IsPerRow(Signal product) => ((Operation.MatrixProduct)product.Operation).PerRow;

    /// <summary>Books a product.</summary>
    /// <returns>Its sums, the bit that marks them, and the cycles from the first read to the last of them.</returns>
    public (Net Sum, Net Valid, int Cycles) Multiply(Signal product, Expr during, Expr issue, Expr operand)
    {
        var direction = _directions[IsPerRow(product)];
        _uses.Add((during, IsPerRow(product), issue, operand));
        return (direction.OuterSum, direction.OuterValid, Walk.Words - 1 + direction.Latency);
    }

    /// <summary>Adds the instance, once every product is booked.</summary>
    public void Finish(Section top, string name)
    {
        var operand = _uses.SkipLast(1).Reverse().Aggregate(_uses[^1].Operand, (rest, use) => use.When.Pick(use.Operand, rest));
        _connections.Add((_x, top.Wire($"{_entry}_operand", operand)));
        foreach (var (perRow, direction) in _directions)
        {
            var issue = Expr.Any(_uses.Where(use => use.PerRow == perRow).Select(use => use.Issue));
            _connections.AddRange([(direction.Run, issue), (direction.Valid, direction.OuterValid), (direction.Sum, direction.OuterSum)]);
        }

        var summary = $"A {Walk.Table.Rows} x {Walk.Table.Columns} matrix of {_entry.Format} in RAM, and the lanes that "
            + $"multiply by it. A word holds {Walk.Lanes} adjacent entries of a row, one for each lane. Hold a by_ input "
            + $"high for {Walk.Words} cycles, one for each word.";
        const string Directions = "By rows, x holds the vector's elements that go with the word, and the lanes' sums are "
            + "added when the row ends. By columns, x holds one element in every lane, and each lane finishes a column "
            + "of its own. Sums are exact.";
        top.Instance($"{_entry}_engine", _module.Finish(name, summary, Directions), _connections);
    }

    private Net Outer(Net pin) => new($"{_entry}_{pin}", pin.Format);

    private Expr Runs(bool perRow) => _directions.GetValueOrDefault(perRow)?.Run ?? (Expr)Expr.False;

    private void PlanLanes(long[] contents, (Expr When, Expr Word)? load)
    {
        var walk = _module.Paragraph("Cycle 0: the address. 'term' counts the words of one sum, and 'group' the sums so far.");
        var (byRows, active) = (Runs(true), walk.Wire("active", Runs(true) | Runs(false)));
        var term = new Net("term", Expr.Counting(Math.Max(Walk.Groups, Walk.Table.Rows) - 1));
        var address = new Net("address", Expr.Counting(Walk.Words - 1));
        var group = new Net("column_group", address.Format);
        Expr Either(Expr ofRows, Expr ofColumns) => Runs(false) == Expr.False ? ofRows : byRows.Pick(ofRows, ofColumns);
        var lastTerm = walk.Wire("last_term", term.Is("==", Either(term.Word(Walk.Groups - 1), term.Word(Walk.Table.Rows - 1))));
        walk.Register(term, (!active | lastTerm, term.Word(0)), (Expr.True, term + 1));
        if (_directions.ContainsKey(false))
            walk.Register(group, (!active, group.Word(0)), (lastTerm, group + 1));
        var down = lastTerm.Pick(group + 1, address + Walk.Groups % (1 << address.Width));
        walk.Register(address, (!active, address.Word(0)), (Expr.True, Either(address + 1, down)));
        var valid = walk.Strobe("valid", active, note: "bit k: a word was read k cycles ago");
        var opens = walk.Strobe("opens", term.Is("==", 0), resets: false, "it opens a sum");
        Strobe Closes(bool perRow) => walk.Strobe(perRow ? "closes_row" : "closes_columns", Runs(perRow) & lastTerm);
        walk.Wire(_take, valid[1]);

        var memory = new Net("mem", Expr.Bits(Walk.Lanes * _entry.Width), Walk.Words);
        var word = _module.Paragraph("Cycle 1: the word.").Register(new Net("word", memory.Format), (active, memory[address]));
        var (sums, cycle) = Accumulate(Multiply(word), valid, opens);
        if (_directions.TryGetValue(true, out var rows))
            JoinRow(rows, sums, cycle, Closes(true));
        if (_directions.TryGetValue(false, out var columns))
            QueueColumns(columns, sums, cycle, Closes(false), walk.Strobe("last_group", group.Is("==", Walk.Groups - 1), false));
        PlanMemory(memory, contents, load);
    }

    private (Net Products, int Cycle) Multiply(Net word)
    {
        var products = new Net("product", _sum, Walk.Lanes);
        (Pipeline, Expr, Expr) Lane(string stem, Section section, Expr lane, IMultipliers multipliers)
        {
            var pipeline = new Pipeline(_timing, section) { Multipliers = multipliers };
            Net Factor(string name, Net of, FixedFormat format) =>
                pipeline.Enter(section.Wire($"{stem}{name}", new Element(of, lane, format)), 1, _timing.Memory);
            var entry = Factor("entry", word, Expr.Bits(_entry.Width, _entry.Format.Signed));
            return (pipeline, products[lane], pipeline.Multiply($"{stem}result", entry, Factor("factor", _x, Operand), _sum));
        }

        var first = _module.Paragraph("The first lane's multiplier is one that the rest of the core uses too.");
        List<(Pipeline Pipeline, Expr Target, Expr Value)> lanes = [Lane("first_", first, Net.Copy.Word(0), _borrowed)];
        if (Walk.Lanes > 1)
            lanes.Add(Lane("", _module.Paragraph("The other lanes have their own.", (1, Walk.Lanes)), Net.Copy, OwnMultipliers.Instance));

        var cycle = lanes.Max(lane => lane.Pipeline.Align(lane.Value, _timing.Budget).Cycle);
        foreach (var (pipeline, target, value) in lanes)
            pipeline.Section.Wire(target, pipeline.Align(value, earliest: cycle).Value);
        return (products, cycle);
    }

    private (Net Sums, int Cycle) Accumulate((Net Net, int Cycle) products, Strobe valid, Strobe opens)
    {
        var pipeline = new Pipeline(_timing, _module.Paragraph($"Cycle {products.Cycle}: each lane's sum.", (0, Walk.Lanes)));
        var term = pipeline.Enter(pipeline.Section.Wire("addend", products.Net[Net.Copy]), products.Cycle);
        var (sum, cycle) = pipeline.Align(pipeline.Accumulate("acc", term, _sum, valid, opens, null).Sum);
        return (pipeline.Section.Wire(new Net("sum", _sum, Walk.Lanes)[Net.Copy], sum).Of, cycle);
    }

    private void JoinRow(Direction rows, Net sums, int cycle, Strobe closes)
    {
        var pipeline = new Pipeline(_timing, _module.Paragraph("A row is the sum of the lanes' shares."));
        pipeline.FirstCycle = cycle;

        // A lane without a partner waits for the next level of the tree, so it needs a name to be delayed under.
        var total = pipeline.Sum("row", Enumerable.Range(0, Walk.Lanes).Select(lane =>
            lane > 0 && lane == Walk.Lanes / 2 * 2 ? pipeline.Let("odd_share", sums[lane]) : (Expr)sums[lane]));
        rows.Latency = pipeline.Drive(rows.Sum, total, registered: Walk.Lanes > 1);
        pipeline.Section.Wire(rows.Valid, closes[rows.Latency]);
    }

    private void QueueColumns(Direction columns, Net sums, int cycle, Strobe closes, Strobe lastGroup)
    {
        var section = _module.Paragraph(Walk.Lanes == 1
            ? "A column is the lane's sum."
            : "Finished columns queue up, and leave one a cycle while the lanes work on the next group.");
        var (sum, valid) = (sums[0], closes[cycle]);
        if (Walk.Lanes > 1)
        {
            var (queue, left) = (new Net("queue", _sum, Walk.Lanes), new Net("queued", Expr.Counting(Walk.Lanes)));
            var count = Walk.LastLanes == Walk.Lanes
                ? left.Word(Walk.Lanes)
                : lastGroup[cycle].Pick(left.Word(Walk.LastLanes), left.Word(Walk.Lanes));
            section.Register(left, (Net.Reset, left.Word(0)), (valid, count), (left.AnyBit(), left - left.Word(1)));
            section.Register(queue[Walk.Lanes - 1], (valid, sums[Walk.Lanes - 1]));
            _module.Paragraph("", (0, Walk.Lanes - 1))
                .Register(queue[Net.Copy], valid.Pick(sums[Net.Copy], queue[Net.Copy + 1]));
            (sum, valid, cycle) = (queue[0], left.AnyBit(), cycle + Walk.LastLanes);
        }

        section.Wire(columns.Sum, sum);
        section.Wire(columns.Valid, valid);
        columns.Latency = cycle;
    }

    private void PlanMemory(Net memory, long[] contents, (Expr When, Expr Word)? load)
    {
        var section = _module.Paragraph(load is null ? "The matrix." : "The matrix. Nothing reads it while it is loaded.");
        (Expr, Expr, Expr)? write = null;
        if (load is var (when, entry))
        {
            var pins = (_module.Input(Net.Bit("load"), "the next entry, row by row"), _module.Input("load_entry", entry.Format));
            _connections.AddRange([(pins.Item1, when), (pins.Item2, entry)]);
            var (store, word) = Gather.Words(section, "load", pins, Walk.Lanes, Walk.Table.Columns);
            write = (store, section.Counter("load_address", Walk.Words - 1, store), word);
        }

        section.Add(new Memory(memory, contents, _entry.Width, write));
    }

    private sealed record Direction(Net Run, Net Valid, Net Sum, Net OuterValid, Net OuterSum)
    {
        /// <summary>From the last read to the last result.</summary>
        public int Latency { get; set; }
    }
}

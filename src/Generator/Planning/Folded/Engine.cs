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
    private readonly Fabric _fabric;
    private readonly Net _entry;
    private readonly Net _x;
    private readonly Net _take;
    private readonly FixedFormat _sum;
    private readonly Dictionary<bool, Direction> _directions = [];
    private readonly List<(Expr When, bool PerRow, Expr Issue, Expr Operand)> _uses = [];
    private readonly List<(Net, Expr)> _connections = [];

    public Engine(Planner core, Matrix matrix, MatrixWalk walk, Loader? loader)
    {
        var products = core.Circuit.Signals
            .Where(signal => signal.Operation is Operation.MatrixProduct && signal.Operands[0] == matrix.Entries)
            .Select(signal => core.Datapath[signal])
            .ToList();
        static FixedFormat Holding(IEnumerable<FixedRange> ranges) =>
            ranges.Select(range => range.Format.Range with { FractionBits = 0 }).Aggregate((a, b) => a.Union(b)).Format;

        (Walk, _fabric, _entry) = (walk, core.Fabric, core.Nodes.NetOf(matrix.Entries));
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
        var borrowed = PlanLanes(contents, matrix.Table.Loadable ? loader!.Stream(matrix.Entries) : null);
        _connections.AddRange([(_take, Take), .. Loans.Import(_entry.Name, borrowed.Export(_module, _fabric))]);
    }

    public MatrixWalk Walk { get; }

    /// <summary>Of an element of the vector, whatever the product.</summary>
    public FixedFormat Operand { get; }

    /// <summary>High when a word of the vector has been used.</summary>
    public Net Take { get; }

    /// <summary>The first lane's product, which takes a shared multiplier in each of the engine's passes.</summary>
    public BorrowedMultipliers Loans { get; } = new();

    public static bool IsPerRow(Signal product) => ((Operation.MatrixProduct)product.Operation).PerRow;

    public Net SumOf(Signal product) => _directions[IsPerRow(product)].OuterSum;

    /// <summary>Books a product.</summary>
    /// <returns>The bit that marks its sums, and the cycles from the first read to the last of them.</returns>
    public (Net Valid, int Cycles) Multiply(Signal product, Expr during, Expr issue, Expr operand)
    {
        var direction = _directions[IsPerRow(product)];
        _uses.Add((during, IsPerRow(product), issue, operand));
        return (direction.OuterValid, Walk.Words - 1 + direction.Latency);
    }

    /// <summary>Adds the instance, once every product is booked.</summary>
    public void Finish(Section top, string name)
    {
        var operand = _uses.SkipLast(1).Reverse()
            .Aggregate(_uses[^1].Operand, (rest, use) => use.When.Pick(use.Operand, rest));
        _connections.Add((_x, top.Wire($"{_entry}_operand", operand)));
        foreach (var (perRow, direction) in _directions)
        {
            var issue = Expr.Any(_uses.Where(use => use.PerRow == perRow).Select(use => use.Issue));
            _connections.AddRange(
                [(direction.Run, issue), (direction.Valid, direction.OuterValid), (direction.Sum, direction.OuterSum)]);
        }

        var summary =
            $"A {Walk.Table.Rows} x {Walk.Table.Columns} matrix of {_entry.Format} in RAM, and the lanes that "
            + $"multiply by it. A word is a tile of {Walk.Depth} x {Walk.Breadth} entries, one for each lane. "
            + $"Hold a by_ input high for {Walk.Words} cycles, one for each word.";
        const string Directions =
            "x holds the element of the vector that goes with each lane's entry. Each lane adds up "
            + "its own share, and when a row or a column ends, the shares of its lanes are added. Sums are exact.";
        top.Instance($"{_entry}_engine", _module.Finish(name, summary, Directions), _connections);
    }

    private Net Outer(Net pin) => new($"{_entry}_{pin}", pin.Format);

    private Expr Runs(bool perRow) => _directions.GetValueOrDefault(perRow)?.Run ?? (Expr)Expr.False;

    private BorrowedMultipliers PlanLanes(long[] contents, (Expr When, Expr Word)? load)
    {
        var walk = _module.Paragraph("Cycle 0: the address. 'term' counts the words of one sum.");
        var active = walk.Wire("active", Runs(true) | Runs(false));
        var term = new Net("term", Expr.Counting(Math.Max(Walk.Groups, Walk.Bands) - 1));
        var address = new Net("address", Expr.Counting(Walk.Words - 1));
        var group = new Net("column_group", address.Format);
        Expr Either(Expr ofRows, Expr ofColumns) =>
            Runs(false) == Expr.False ? ofRows : Runs(true).Pick(ofRows, ofColumns);
        var lastTerm = walk.Wire(
            "last_term", term.Is("==", Either(term.Word(Walk.Groups - 1), term.Word(Walk.Bands - 1))));
        walk.Register(term, (!active | lastTerm, term.Word(0)), (Expr.True, term + 1));
        if (_directions.ContainsKey(false))
            walk.Register(group, (!active, group.Word(0)), (lastTerm, group + 1));
        var down = lastTerm.Pick(group + 1, address + Walk.Groups % (1 << address.Width));
        walk.Register(address, (!active, address.Word(0)), (Expr.True, Either(address + 1, down)));
        var valid = walk.Strobe("valid", active, note: "bit k: a word was read k cycles ago");
        var opens = walk.Strobe("opens", term.Is("==", 0), resets: false, "it opens a sum");
        var lastGroup = walk.Strobe("last_group", group.Is("==", Walk.Groups - 1), resets: false);
        walk.Wire(_take, valid[1]);

        var lanes = new Lanes(_module, _fabric, Walk.Lanes, _sum, valid);
        var entries = (Read(contents, load, active, address), Expr.Bits(_entry.Width, _entry.Format.Signed));
        var (sums, cycle) = lanes.Accumulate(entries, (_x, Operand), opens);
        foreach (var (perRow, direction) in _directions)
        {
            var name = perRow ? "row" : "column";
            List<Expr[]> sets = [.. Enumerable.Range(0, Walk.Lanes)
                .GroupBy(lane => perRow ? lane / Walk.Breadth : lane % Walk.Breadth, lane => (Expr)sums[lane])
                .Select(set => set.ToArray())];
            var closes = walk.Strobe($"closes_{name}", direction.Run & lastTerm);
            var lastRound = perRow ? Walk.Depth : Walk.LastBreadth;
            var (total, marks, first) =
                lanes.Deliver(name, sets, cycle, closes, lastRound < sets.Count ? (lastGroup, lastRound) : null);
            var section = _module.Paragraph("");
            section.Wire(direction.Sum, total);
            section.Wire(direction.Valid, marks);
            direction.Latency = first + lastRound - 1;
        }

        return lanes.Borrowed;
    }

    /// <summary>A memory for each row of a tile, and the word that they make together.</summary>
    private Net Read(long[] contents, (Expr When, Expr Word)? load, Expr active, Net address)
    {
        var section = _module.Paragraph(
            $"Cycle 1: the word.{(load is null ? "" : " Nothing reads the matrix while it is loaded.")}");
        Func<int, (Expr, Expr, Expr)?> writeOf = _ => null;
        if (load is var (when, entry))
        {
            var strobe = _module.Input(Net.Bit("load"), "the next entry, row by row");
            var data = _module.Input("load_entry", entry.Format);
            _connections.AddRange([(strobe, when), (data, entry)]);
            var (store, gathered) = Gather.Words(section, "load", (strobe, data), Walk.Breadth, Walk.Table.Columns);
            var rowEnds = Walk.Depth == 1
                ? null
                : store & section.Counter("load_group", Walk.Groups - 1, store).Is("==", Walk.Groups - 1);
            var row = rowEnds is null ? null : section.Counter("load_row", Walk.Depth - 1, rowEnds);
            writeOf = k =>
            {
                var own = row is null ? store : section.Wire($"store{k}", store & row.Is("==", k));
                return (own, section.Counter($"load_address{Suffix(k)}", Walk.Words - 1, own), gathered);
            };
        }

        var words = new Expr[Walk.Depth];
        for (var k = 0; k < words.Length; k++)
        {
            var memory = new Net($"mem{Suffix(k)}", Expr.Bits(Walk.Breadth * _entry.Width), Walk.Words);
            words[^(k + 1)] = section.Register(new Net($"word{Suffix(k)}", memory.Format), (active, memory[address]));
            section.Add(new Memory(memory, Walk.Arrange(contents, k), _entry.Width, writeOf(k))
            {
                InBlocks = load is not null && _fabric.InBlocks(memory),
            });
        }

        return words is [Net word] ? word : section.Wire("word", Expr.Join(words));
    }

    private string Suffix(int row) => Walk.Depth == 1 ? "" : $"{row}";

    private sealed record Direction(Net Run, Net Valid, Net Sum, Net OuterValid, Net OuterSum)
    {
        /// <summary>From the last read to the last result.</summary>
        public int Latency { get; set; }
    }
}

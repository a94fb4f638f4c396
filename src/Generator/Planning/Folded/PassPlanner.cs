using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Planning.Folded;

/// <summary>The pipeline of one pass: one element's worth of each of its operators, and its place in the run.</summary>
internal sealed class PassPlanner
{
    private readonly FoldedPlanner _core;
    private readonly Pass _pass;
    private readonly Net _during;
    private readonly Net _issue;
    private readonly Net _clear;
    private readonly Section _chapter;
    private readonly BorrowedMultipliers _loans = new();
    private readonly Pipeline _pipeline;
    private readonly Strobe _valid;
    private readonly int _lastHead;
    private readonly Dictionary<Signal, Expr> _streams = [];
    private readonly Dictionary<Net, int> _scalarsReady = [];

    public PassPlanner(FoldedPlanner core, Pass pass, int index, Net clear)
    {
        (_core, _pass, _clear, _chapter) = (core, pass, clear, core.Top.Chapter(""));
        (_during, _issue) = (Net.Bit($"pass{index}"), Net.Bit($"pass{index}_issue"));
        (var head, _lastHead) = pass.Product is { } product ? Book(product) : (_issue, (pass.Length ?? 1) - 1);
        _valid = _chapter.Strobe($"{_during}_valid", head, note: "bit k: an element is at lag k");

        // Rows leave a flat tile at a steady pace; columns come in bursts.
        var interval = Engine is { Walk: { Depth: 1 } walk } && pass.ColumnOperand is null ? walk.Groups : 1;
        _pipeline = new Pipeline(core.Fabric, _chapter)
        {
            Interval = interval,
            Enable = (first, last) => interval > 1 && first == last ? _valid[first] : _during,
            Multipliers = _loans,
        };
    }

    private Engine? Engine => _pass.Product is { } product ? _core.Engines[product.Operands[0]] : null;

    /// <returns>Its last cycle.</returns>
    public int Plan(Phase phase, int earliest)
    {
        if (_pass.Product is { } product)
            RoundProduct(product);

        // A stored vector is read just when its first reader wants it; later readers get it through a delay line.
        _pipeline.Section = _chapter;
        foreach (var vector in _pass.Reads)
        {
            _streams[vector] = _pipeline.Enter(
                _core.Stores[vector].Output, null, _pipeline.Timing.Memory, $"{vector.Name}_{_during}");
        }

        List<(Signal Signal, Section Section, Expr Value, int Lag)> scalars = [];
        foreach (var node in _pass.Nodes)
        {
            var (section, operands) = Begin(node);
            var net = _core.Nodes.NetOf(node);
            var lag = _core.Nodes.Drive(_pipeline, node, _streams[node] = net, operands, registered: node.IsScalar);
            _core.Nodes.Head(_pipeline, node, net, "lag");
            if (node.IsScalar)
                scalars.Add((node, section, _streams[node], lag));
        }

        foreach (var reduction in _pass.Reductions)
        {
            var (section, operands) = Begin(reduction);
            var (total, lag) = _core.Nodes.Reduce(_pipeline, reduction, operands, _valid, opens: null, _clear);
            scalars.Add((reduction, section, total, lag));
        }

        var depth = Math.Max(PlanStores(phase), _pipeline.LastCycle);
        var start = _scalarsReady
            .Select(scalar => scalar.Value - _pipeline.FirstReads.GetValueOrDefault(scalar.Key, scalar.Value))
            .Append(earliest)
            .Max();
        foreach (var (signal, section, value, lag) in scalars)
            HandOver(signal, section, value, start + _lastHead + lag);
        Place(start, start + _lastHead + depth);
        return start + _lastHead + depth;
    }

    private (Expr Head, int LastHead) Book(Signal product)
    {
        var engine = Engine!;
        var store = _pass.ColumnOperand is { } vector ? _core.Stores[vector] : _core.RowOperands[product];
        Expr ForItsLanes(Expr word) => word.Shifted(0, engine.Operand).Copies(engine.Walk.Breadth);
        var operand = _pass.ColumnOperand is null
            ? store.Output.Copies(engine.Walk.Depth)
            : Expr.Join([.. store.Outputs.Reverse().Select(ForItsLanes)]);
        var (valid, cycles) = engine.Multiply(product, _during, _issue, operand);
        store.ReadOn(engine.Take & _during, isBroad: true);
        return (valid & _during, cycles);
    }

    private void RoundProduct(Signal product)
    {
        var (sum, exact) = (Engine!.SumOf(product), _core.Datapath[product].Exact.Format);
        _pipeline.Section = _core.Top.Paragraph("");
        var net = _core.Nodes.NetOf(product);
        NodePlanner.Round(
            _pipeline, product, _streams[product] = net, _pipeline.Enter(sum, 0, stem: product.Name).Shifted(0, exact));
        _core.Nodes.Head(_pipeline, product, net, "lag");
    }

    private (Section Section, Expr[] Operands) Begin(Signal node)
    {
        Expr Operand(Signal operand)
        {
            if (!operand.IsScalar)
                return _streams[operand];

            var (value, cycle) = _core.Ready(operand);
            if (value is Net net)
                _scalarsReady[net] = cycle;
            return value;
        }

        return (_pipeline.Section = _core.Top.Paragraph(""), [.. node.Operands.Select(Operand)]);
    }

    /// <returns>The greatest lag at which a memory is written.</returns>
    private int PlanStores(Phase phase)
    {
        var depth = 0;
        (Expr When, Expr Word) Stream(Expr value)
        {
            var (word, lag) = _pipeline.Align(value, spare: 2 * _pipeline.Timing.Lut);
            return (_valid[lag], word);
        }

        foreach (var vector in _pass.Computed.Where(_core.Stores.ContainsKey))
            _core.Stores[vector].WriteOn(Stream(_streams[vector]));
        foreach (var (state, value) in _core.Circuit.Updates(phase))
        {
            if (_pass.Computed.Contains(value) && _core.Stores.TryGetValue(state, out var store))
                store.WriteOn(Stream(_streams[value].In(store.Output.Format)));
        }

        foreach (var product in _pass.Feeds)
        {
            var (engine, vector) = (_core.Engines[product.Operands[0]], product.Operands[1]);
            var section = _core.Top.Paragraph($"{vector.Name} is packed into words, since the lanes read it together.");
            var stream = Stream(_streams[vector].Shifted(0, engine.Operand));
            _core.RowOperands[product].WriteOn(
                Gather.Words(section, vector.Name, stream, engine.Walk.Breadth, vector.Length));
            depth = Math.Max(depth, _pipeline.LastCycle + Gather.Cycles(engine.Walk.Breadth, vector.Length));
        }

        foreach (var vector in _pass.Reads)
            _core.Stores[vector].ReadOn(_valid[_pipeline.CycleOf((Net)_streams[vector])]);
        return depth;
    }

    /// <summary>Leaves a finished scalar to the logic that runs freely.</summary>
    private void HandOver(Signal scalar, Section section, Expr value, int cycle)
    {
        var logic = _core.ScalarLogic;
        (logic.Section, logic.FirstCycle) = (section, 0);
        value.Replace(net => logic.Enter(net, cycle));
        var finished = scalar.Operation is Operation.Reduction
            ? _core.Nodes.Conclude(logic, scalar, value)
            : (Net)value;
        _core.Nodes.Head(logic, scalar, _core.Keep(scalar, finished), "from cycle");
    }

    private void Place(int start, int end)
    {
        _core.Window(_during, start, end);
        if (_pass.Length is { } length)
            _core.Window(_issue, start, start + (Engine?.Walk.Words ?? length) - 1);
        _core.Pool.Lend(_during, Engine?.Loans.Loans ?? [], _loans.Loans);

        var purpose = _pass.Product is { } product
            ? $"the {_pass.Length} {(Engine.IsPerRow(product) ? "rows" : "columns")} of {product.Operands[0].Name}"
            : _pass.Length is null ? $"the scalar {_pass.Nodes[0].Name}" : $"{_pass.Length} elements, one a cycle";
        _chapter.Heading = () => $"Pass {_during.Name[4..]}, cycles {start} to {end}: {purpose}";
    }
}

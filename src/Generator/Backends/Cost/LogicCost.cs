using Capflow.FixedPoint;
using Capflow.Generator.Logic;

namespace Capflow.Generator.Cost;

/// <summary>
/// What each statement of one module becomes. Bits that are constant, or that nothing reads, cost nothing.
/// </summary>
internal sealed class LogicCost
{
    // LUTs for each bit of a two-way choice, of a comparison with a constant, and of an adder's third term.
    private const double PerChoice = 0.8;
    private const double PerTestedBit = 0.4;
    private const double PerThirdTerm = 1.0;

    private readonly Target _target;
    private readonly Usage _usage;
    private readonly Dictionary<Net, Expr[]> _sources = [];
    private readonly Dictionary<Net, Memory> _memories = [];
    private readonly Dictionary<Net, (int Low, int High)> _spans = [];
    private readonly HashSet<Net> _insideDsps = [];

    public LogicCost(Module module, Target target)
    {
        (_target, _usage) = (target, new Usage(module));
        foreach (var statement in module.Paragraphs.SelectMany(paragraph => paragraph.Statements))
        {
            if (statement is Memory memory)
                _memories[memory.Words] = memory;
            else if (statement is Wire { Target: Net wire } assigned)
                _sources[wire] = [assigned.Value];
            else if (statement is Register { Target: Net held } register)
                _sources[held] = [.. register.Cases.Select(item => item.Value)];

            if (statement is Register { Cases: [(_, Op { Symbol: "*" } product)] }
                && MultiplierCost.IsOneDsp(product, target))
                product.Replace(net => _insideDsps.Add(net) ? net : net);
        }
    }

    public Tally Of(Statement statement) => statement switch
    {
        Memory memory => MemoryCost.Of(memory, _target, Luts(memory.Reads)),
        ShiftRegister line => new() { FlipFlops = line.Length, LoneFlipFlops = line.Length, Luts = Luts([line.Input]) },
        Register { Cases: [(_, Op { Symbol: "*" } product)] } register =>
            MultiplierCost.Of(product, Span, _target, Kept(register.Target)),
        Register { Cases: [(_, Element read)] } when _memories.ContainsKey(read.Of) =>
            new() { Luts = Luts([read.Index]) },
        Register register => Of(register),
        _ => new() { Luts = Luts(statement.Reads) },
    };

    // A flip-flop has an enable and a set or reset of its own; any further case is a multiplexer.
    private Tally Of(Register register)
    {
        var variables = register.Cases.Select(item => item.Value).Where(value => value is not Constant).ToList();
        var constants = register.Cases.Length - variables.Count;
        var choices = variables.Count > 1 ? variables.Sum(Varying) - variables.Max(Varying) / 2.0 : 0;
        var bits = register.Target is Net net && _insideDsps.Contains(net) ? 0 : Kept(register.Target);
        return new()
        {
            FlipFlops = bits,
            LoneFlipFlops = variables is [not Op] ? bits : 0,
            Luts =
                Luts(register.Reads) + PerChoice * (choices + Math.Max(constants - 1, 0) * register.Target.Width / 2.0)
                + (register.Cases.Length - 1) / 2.0,
        };
    }

    private int Kept(Expr target) => target is Net net ? Math.Min(Varying(net), _usage.ReadBits(net)) : target.Width;

    private double Luts(IEnumerable<Expr> values) => values.Sum(value => value switch
    {
        Op op => Luts(op.Operands) + Luts(op),
        Element { Index: not (Constant or Op) } read when read.Index != Net.Copy =>
            PerChoice * read.Width * (read.Of.Length - 1) ?? 0,
        _ => 0,
    });

    private double Luts(Op op)
    {
        var (a, b) = (op.Operands[0], op.Operands[^1]);
        var carried = Span(op).High - Math.Max(Span(a).Low, Span(b).Low);
        return op.Symbol switch
        {
            "+" or "-" when op.Operands.Length == 2 && Varying(a) + Varying(b) == 0 => 0,
            "+" => Math.Max(carried, 0) + (a is Op { Symbol: "+" } && Varying(b) > 1 ? PerThirdTerm * op.Width : 0)
                - (a is Op { Symbol: "+" } && Varying(b) == 1 ? op.Width : 0),

            // A variable subtrahend needs a row of inverters.
            "-" => op.Width - Span(b).Low + Varying(b),
            "<" or ">" or "<=" or ">=" => Varying(b) == 0 ? Varying(a) : Varying(a) + Varying(b),
            "==" or "!=" or "|" => PerTestedBit * (op.Operands.Sum(Varying) - 1),
            "<<" or ">>" or ">>>" => PerChoice * b.Width * (Varying(a) + op.Width) / 2,
            "?" when (Varying(op.Operands[1]), Varying(b)) is var (x, y) =>
                PerChoice * (x + y + Math.Min(x, y) / 2.0) / 2,
            "&&" or "||" => PerTestedBit,
            _ => 0,
        };
    }

    private int Varying(Expr value) => value is Constant || (value is Net net && IsConstant(net))
        ? 0
        : Math.Max(Span(value).High - Span(value).Low, 0);

    private bool IsConstant(Net net) => _sources.GetValueOrDefault(net) is [Constant];

    /// <summary>The bits from the lowest that may be set up to the highest.</summary>
    private (int Low, int High) Span(Expr value)
    {
        (int, int) Widest(IEnumerable<Expr> values) => values.Select(Span).Aggregate((value.Width, 0), (x, y) =>
            (Math.Min(x.Item1, y.Low), Math.Max(x.Item2, y.High)));

        switch (value)
        {
            case Constant { Value: var word }:
                return word == 0
                    ? (value.Width, 0)
                    : ((int)Int128.TrailingZeroCount(word), word < 0 ? value.Width : FixedRange.BitLength(word));
            case Net net when _sources.TryGetValue(net, out var sources):
                // A register that feeds itself is taken to use all its bits.
                if (_spans.TryAdd(net, (0, net.Width)))
                    _spans[net] = Widest(sources);
                return _spans[net];
            case Slice { Of: Net { Width: > 1 } whole } slice:
                return (
                    Math.Clamp(Span(whole).Low - slice.Low, 0, slice.Width),
                    Math.Clamp(Span(whole).High - slice.Low, 0, slice.Width));
            case Op { Symbol: "{}" } join:
                var (low, high, place) = (value.Width, 0, value.Width);
                foreach (var part in join.Operands)
                {
                    place -= part.Width;
                    if (Span(part) is var (from, to) && from < to)
                        (low, high) = (place + from, Math.Max(high, place + to));
                }

                return (low, high);
            case Op { Symbol: "+" } sum when Widest(sum.Operands) is var (first, end):
                return (first, Math.Min(end + 1, value.Width));
            case Op { Symbol: "*", Operands: [var a, var b] } when !a.Format.Signed:
                return (
                    Math.Min(Span(a).Low + Span(b).Low, value.Width),
                    Math.Min(Span(a).High + Span(b).High, value.Width));
            case Op { Symbol: "?" } choice:
                return Widest(choice.Operands[1..]);
            default:
                return (0, value.Width);
        }
    }
}

using Capflow.FixedPoint;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;
using Capflow.Generator.Output;
using Capflow.Generator.Planning.Units;
using Capflow.Generator.Sizing;

namespace Capflow.Generator.Planning;

/// <summary>The hardware for one element of a node. Every architecture, and the loader, builds from these.</summary>
internal sealed class NodePlanner(Datapath datapath, CoreOptions options)
{
    public Net NetOf(Signal signal) => new Net("", datapath[signal].Format).Rename(signal.Name, isSignal: true);

    /// <summary>The two comment lines above a signal: its equation, then its format and timing.</summary>
    public string Heading(Signal signal, string? timing = null)
    {
        var sized = datapath[signal];
        var equation = signal.Operands.Count == 0 ? signal.Name : $"{signal}";
        var meaning = signal.Meaning ?? (signal.Operands.Count == 0 ? signal.Formula : null);
        var rounding = sized.Unit is not null ? $"within {sized.Error / sized.Format.Ulp:0.00} ulp"
            : sized.DroppedBits <= 0 ? null
            : signal.Rounding switch
            {
                Rounding.Nearest => "rounded to nearest",
                Rounding.AwayFromZero => "rounded away from zero",
                Rounding.Up => "rounded up",
                _ => "rounded down",
            };
        var facts = string.Join(", ", new[] { $"{sized.Format}", rounding, timing }.OfType<string>());
        return $"{equation}{(meaning is null ? "" : $": {Prose.OneLine(meaning)}")}\n{facts}";
    }

    /// <summary>Heads the pipeline's paragraph with a signal, and with its cycle in the words given.</summary>
    public void Head(Pipeline pipeline, Signal signal, Net net, string timing) =>
        pipeline.Section.Heading = () => Heading(signal, $"{timing} {pipeline.CycleUnderName(net)}");

    /// <summary>Drives the target with an elementwise node, and returns the cycle in which it has the result.</summary>
    public int Drive(Pipeline pipeline, Signal signal, Expr target, Expr[] operands, bool registered = false)
    {
        var sized = datapath[signal];
        if (signal.Operation is not Operator operation)
            return UnitPlanner.Drive(pipeline, sized.Unit!, ModuleNameOf(signal), signal.Name, operands[0], target);

        var exact = operation.Build(pipeline, signal.Name, operands[0], operands[^1], sized.Ranges);
        return Round(pipeline, signal, target, exact.As(sized.Exact.Format), registered);
    }

    /// <summary>Drives the target with a node's exact result, rounded.</summary>
    public static int Round(Pipeline pipeline, Signal signal, Expr target, Expr exact, bool registered = false) =>
        pipeline.Drive(target, pipeline.Round(signal.Name, exact, target.Format, signal.Rounding), registered);

    /// <summary>A reduction over a stream. See <see cref="Arithmetic.Accumulate"/>.</summary>
    public (Expr Total, int Cycle) Reduce(
        Pipeline pipeline, Signal signal, Expr[] operands, Strobe valid, Strobe? opens, Expr? clear)
    {
        var (exact, name) = (datapath[signal].Exact, $"{signal.Name}_acc");
        if (signal.Operation is not Operation.Maximum)
        {
            var term = signal.Operation is Operation.Dot
                ? pipeline.Multiply($"{signal.Name}_product", operands[0], operands[1], exact.Format)
                : operands[0];

            // A sum that starts from the rounding's bias has only to be cut.
            return IsBiased(signal)
                ? pipeline.Accumulate(
                    name,
                    term,
                    Uncut(signal),
                    valid,
                    opens,
                    clear,
                    signal.Rounding.Bias<long>(datapath[signal].DroppedBits))
                : pipeline.Accumulate(name, term, exact.Format, valid, opens, clear);
        }

        var (word, cycle) = pipeline.Align(operands[0], spare: pipeline.Timing.Budget);
        var greatest = new Net(name, exact.Format);
        var leads = exact.Min == exact.Max ? Expr.True : (opens?[cycle] ?? Expr.False) | word.Is(">", greatest);
        pipeline.Section.Register(
            greatest, (clear ?? Expr.False, greatest.Word(exact.Min)), (valid[cycle] & leads, word));
        return (pipeline.Enter(greatest, cycle + 1), cycle + 1);
    }

    /// <summary>The net of a reduction, from the total that <see cref="Reduce"/> gave.</summary>
    public Net Conclude(Pipeline pipeline, Signal signal, Expr total)
    {
        if (total is Net whole && whole.Format == datapath[signal].Format)
            return whole.Rename(signal.Name, isSignal: true);

        var net = NetOf(signal);
        pipeline.Drive(
            net, pipeline.Round(signal.Name, total, net.Format, IsBiased(signal) ? Rounding.Down : signal.Rounding));
        return net;
    }

    private bool IsBiased(Signal sum) =>
        sum is { Operation: not Operation.Maximum, Rounding: not Rounding.AwayFromZero }
        && datapath[sum].DroppedBits is > 0 and < FixedFormat.MaxWordWidth;

    private FixedFormat Uncut(Signal sum) =>
        new(datapath[sum].Format.Signed, datapath[sum].Format.IntegerBits, datapath[sum].Exact.FractionBits);

    // Named for its function, and for its signal too if the core has several of the kind.
    private string ModuleNameOf(Signal signal)
    {
        var kind = $"{options.Name}_{signal.Operation.GetType().Name.ToLowerInvariant()}";
        return datapath.Circuit.Signals.Count(other => other.Operation == signal.Operation) == 1
            ? kind
            : $"{kind}_{signal.Name}";
    }
}

using System.CommandLine;
using Capflow.Cli.Printing;
using Capflow.Generator;
using Capflow.Generator.Bus;
using Capflow.Generator.Circuits;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation;
using Capflow.Generator.Planning;
using Capflow.Generator.Planning.Folded;
using Capflow.Generator.Sizing;
using Capflow.Reference;

namespace Capflow.Cli.Options;

/// <summary>The options that describe a core. Every command that works on a circuit takes all of them.</summary>
internal sealed class CircuitOptions
{
    private static readonly CoreOptions Defaults = new();

    private readonly ChannelOptions _channel = new();

    private readonly ChoiceOption<CircuitMethod> _method = new(
        "--method",
        "The circuit: the paper's with its normalizer, the paper's without, Blahut-Arimoto, flow with momentum, or the quickest",
        [.. Enum.GetValues<CircuitMethod>().Select(method => (CapacityCircuit.NameOf(method), method))]);

    private readonly Option<int?> _bits = Checked.Integer(
        "--bits",
        "F",
        "Fraction bits for every signal [default: what the tolerance needs]",
        Formats.MinBits,
        Formats.MaxBits);

    private readonly Option<double?> _step = Checked.Positive("--step", "TAU", "The paper's step size [default: 1]");

    private readonly Option<int?> _maxIterations = Checked.Integer(
        "--max-iterations", "K", $"End a run after this many iterations [default: {Defaults.MaxIterations}]");

    private readonly Option<string?> _name = Checked.Text(
        "--name", "NAME", $"The top module, and the prefix of every other module and file [default: {Defaults.Name}]");

    private readonly ChoiceOption<Architecture?> _architecture = new(
        "--arch",
        "An operator for every scalar, or a few shared ones, which is what auto gives",
        ("auto", null),
        ("parallel", Architecture.Parallel),
        ("folded", Architecture.Folded));

    private readonly Option<bool> _loadable = new("--loadable")
    {
        Description =
            "Write the matrix at run time; --matrix is then what the core holds at power-up. Implied by --n alone",
    };

    private readonly ChoiceOption<BusKind> _bus = new(
        "--bus", "Also emit a bus wrapper and a C header", ("none", BusKind.None), ("axi-lite", BusKind.AxiLite));

    private readonly Option<string?> _formats = Checked.Text(
        "--formats", "FILE", "Per-signal formats from explore; the tolerance is then the file's by default");

    private readonly TargetOptions _target;
    private readonly BoardOption _board;

    private readonly Option<bool> _resetClearsMatrix = new("--reset-clears-matrix")
    {
        Description = "Reset forgets a loaded matrix, so that no flip-flop needs an initial value, as in an ASIC",
    };

    public CircuitOptions(bool takesSeveralMatrices = false, Target? defaultTarget = null, Board? defaultBoard = null)
    {
        (_target, _board) = (new TargetOptions(defaultTarget), new BoardOption(defaultBoard));
        if (!takesSeveralMatrices)
            return;

        _channel.Matrix.Arity = ArgumentArity.OneOrMore;
        _channel.Matrix.Description += ". Repeat it for a loadable core";
    }

    public ChannelOptions Source => _channel;

    public Option<double?> Tolerance { get; } = Checked.Positive(
        "--tolerance", "T", $"Width of the certified interval, in bits [default: {Defaults.Tolerance:0e0}]");

    public Option<int?> Lanes { get; } = Checked.Integer(
        "--lanes",
        "L",
        "A folded core's matrix multiply-accumulates a cycle [default: by --target, or by size]",
        max: MatrixWalk.MaxLanes);

    public IEnumerable<Option> All =>
    [
        .. _channel.All, _method, Tolerance, _bits, _formats, _step, _maxIterations, _architecture, Lanes, _loadable,
        .. _target.All, _board.Option, _bus, _resetClearsMatrix, _name,
    ];

    public IEnumerable<Option> AllButWidths => All.Except([_bits, _formats]);

    /// <summary>All but the widths. The circuit holds the first of the channels, if there are any.</summary>
    public async Task<(IReadOnlyList<Channel> Channels, Circuit Circuit, CoreOptions Options)> ReadUnsizedAsync(
        ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = ReadCoreOptions(parsed);
        options.Validate();
        if (options.ResetClearsMatrix && _channel.NamesAFile(parsed))
            throw new UsageException("--reset-clears-matrix is for a core that holds no matrix at power-up.");

        var channels = await _channel.ReadAllAsync(parsed, terminal, cancellation);
        SamplingAdvice.NoteIfToleranceIsDwarfed(channels.Count == 0 ? null : channels[0], options.Tolerance, terminal);
        return (channels, ReadCircuit(parsed, channels.Count == 0 ? null : channels[0]), options);
    }

    /// <summary>The core, and the channel that it is tried on: the user's, or else the testbench's example.</summary>
    public async Task<(Channel Channel, Core Core)> ReadAsync(
        ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var (channel, core) = await ReadCoreAsync(parsed, terminal, cancellation);
        if (channel is null)
            terminal.Note("no matrix was given, so the core is loadable, and results are for the testbench's example.");
        return (channel ?? ExampleOf(core), core);
    }

    /// <summary>The core, and the user's channel if there is one.</summary>
    public async Task<(Channel? Channel, Core Core)> ReadCoreAsync(
        ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var (channels, circuit, options) = await ReadUnsizedAsync(parsed, terminal, cancellation);
        var channel = channels.SingleOrDefault();
        var core = parsed.GetValue(_formats) is { } path
            ? WithFormats(path, circuit, options, parsed)
            : new Core(circuit, options);
        if (core.Plan.Lanes is { } used && used < parsed.GetValue(Lanes))
        {
            var lanes = Phrases.Count(used, "lane");
            terminal.Note($"using {lanes}, since more would have no work in a matrix this small.");
        }

        return (channel, core);
    }

    private Core WithFormats(string path, Circuit circuit, CoreOptions options, ParseResult parsed)
    {
        if (options.FractionBits is not null)
            throw new UsageException("Give --bits or --formats, not both.");

        return Core.FromFormats(circuit, path, options, parsed.GetValue(Tolerance));
    }

    private static Channel ExampleOf(Core core)
    {
        var (matrix, words) = (Stimulus.None(core.Datapath) with { Seed = 1 }).Writes.Single();
        return Channel.FromRows([.. words.Select(word => (double)word).Chunk(matrix.Shape.Columns!.Value)]);
    }

    private Circuit ReadCircuit(ParseResult parsed, Channel? channel)
    {
        var (method, step) = (_method.Read(parsed), parsed.GetValue(_step) ?? 1);
        if (channel is not null)
        {
            return parsed.GetValue(_loadable)
                ? CapacityCircuit.Loadable(channel, method, step)
                : CapacityCircuit.For(channel, method, step);
        }

        var inputs = parsed.GetValue(_channel.Inputs) ?? throw new UsageException(
            "Give the channel with --matrix FILE or --samples FILE, or the size of a loadable core with --n N.");
        return CapacityCircuit.Loadable(inputs, parsed.GetValue(_channel.Outputs) ?? inputs, method, step);
    }

    private CoreOptions ReadCoreOptions(ParseResult parsed) => _target.Apply(parsed, _board.Apply(parsed, new()
    {
        Name = parsed.GetValue(_name) ?? Defaults.Name,
        Tolerance = parsed.GetValue(Tolerance) ?? Defaults.Tolerance,
        MaxIterations = parsed.GetValue(_maxIterations) ?? Defaults.MaxIterations,
        FractionBits = parsed.GetValue(_bits),
        Architecture = _architecture.Read(parsed),
        Lanes = parsed.GetValue(Lanes),
        Bus = _bus.Read(parsed),
        ResetClearsMatrix = parsed.GetValue(_resetClearsMatrix),
        Command = CommandText.Of("emit", parsed, All),
    }));
}

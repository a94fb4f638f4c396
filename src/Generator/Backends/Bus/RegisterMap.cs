using Capflow.Generator.Dataflow;
using Capflow.Generator.Logic;
using Capflow.Generator.Planning;

namespace Capflow.Generator.Bus;

/// <summary>A 32-bit register of the bus wrapper.</summary>
/// <param name="Name">In Verilog, in C and in the datasheet.</param>
/// <param name="Offset">In bytes.</param>
/// <param name="Meaning">For the header and the datasheet.</param>
internal sealed record Register(string Name, int Offset, string Meaning)
{
    /// <summary>What a read returns; null if it is write-only.</summary>
    public Expr? Value { get; init; }

    /// <summary>The Verilog condition under which a write is carried out; null if it is read-only.</summary>
    public string? Allowed { get; init; }

    /// <summary>The port that a write sets.</summary>
    public Net? Target { get; init; }

    /// <summary>The port that a write pulses.</summary>
    public Net? Strobe { get; init; }

    /// <summary>Whether a write takes its upper half from <c>WRITE_HIGH</c>.</summary>
    public bool IsWide { get; init; }

    public bool IsReadOnlyWhileIdle { get; init; }

    public string Access => Value is null ? "WO" : Allowed is null ? "RO" : "RW";

    public string PaddedName => $"{Name,-10}";

    public string Address => $"0x{Offset:X2}";

    public int Index => Offset / 4;
}

/// <summary>
/// The one list from which the wrapper, the C header, the datasheet and the manifest are printed. The interval, the
/// first vector and the matrix have fixed places in it, and whatever else a circuit declares follows those.
/// </summary>
internal sealed class RegisterMap
{
    private const string Always = "1'b1";
    private const int FirstVector = 0x24;

    private readonly List<Register> _all = [];
    private readonly Dictionary<Net, string> _names = [];

    // Some of these name a constant or a function of the wrapper or the driver.
    private readonly HashSet<string> _taken =
        ["OKAY", "SLVERR", "BOUND", "WORD", "LOWER", "LOWER_HIGH", "UPPER", "UPPER_HIGH", "MATRIX"];

    private int _free = 0x44;

    public RegisterMap(Plan plan)
    {
        var ports = plan.Ports;
        AddFixed(plan);
        foreach (var (readout, net) in ports.Results)
        {
            var (name, offset, meaning) = readout.Role switch
            {
                ScalarRole.Lower => ("LOWER", 0x10, "The lower bound. Read the bounds while done"),
                ScalarRole.Upper => ("UPPER", 0x18, "The upper bound"),
                _ => (Claim(readout.Name), Allocate(2), $"The output {readout.Name}. Read it while done"),
            };
            AddHalves(new(_names[net] = name, offset, meaning), net);
        }

        foreach (var (signal, net) in ports.Inputs)
            AddHalves(Writing(new(_names[net] = Claim(signal.Name), Allocate(2), $"The input {signal.Name}, for the next start"), net), net);

        foreach (var pins in ports.Vectors)
        {
            var (name, offset) = (_names[pins.Address] = Claim(pins.Port.Name), pins == ports.Vectors[0] ? FirstVector : Allocate(3));
            _all.Add(new($"{name}_INDEX", offset, $"Selects an element of {pins.Port.Name}")
            {
                Value = pins.Address.Part(0, 32),
                Allowed = $"data < 32'd{pins.Port.Signal.Length}",
                Target = pins.Address,
            });
            var element = new Register(name, offset + 4, "That element. Only while idle") { IsReadOnlyWhileIdle = pins.Data is not null };
            AddHalves(pins.WriteData is null ? element : Writing(element, pins.WriteData, pins.Write), pins.Data);
        }

        if (ports.Matrix is { } matrix)
        {
            _names[matrix.Data] = Claim(matrix.Matrix.Entries.Name);
            _all.Add(Writing(new("MATRIX", 0x34, "The matrix's next word, row by row. Only while idle"), matrix.Data, matrix.Valid));
        }

        _all.Sort((a, b) => a.Offset.CompareTo(b.Offset));
    }

    public static Net IrqEnable { get; } = Net.Bit("irq_enable");

    public static Net IrqPending { get; } = Net.Bit("irq_pending");

    public IReadOnlyList<Register> All => _all;

    /// <summary>Of a register's index. A byte's address has two more.</summary>
    public int IndexBits => Expr.Counting(_all[^1].Index).Width;

    /// <summary>What the registers of a scalar's port, a vector's address or the matrix's data are called.</summary>
    public string NameOf(Net port) => _names[port];

    private void AddFixed(Plan plan)
    {
        var (ports, (rows, columns)) = (plan.Ports, plan.Circuit.Size);
        static Constant Number(int value, int width) => new(value, Expr.Bits(width));
        static Constant PointOf(Net? port) => Number(port?.Format.FractionBits ?? 0, 8);
        var bound = ports.Results.FirstOrDefault(result => result.Readout.Role == ScalarRole.Lower).Net;
        var vector = ports.Vectors is [var first, ..] ? first.Data ?? first.WriteData : null;
        var error = ports.Matrix?.Error ?? (Expr)Expr.False;
        _all.AddRange(
        [
            new("CONTROL", 0x00, "Bit 0 starts a run, only while idle. Bit 1 resets the core instead")
            {
                Allowed = "data[1] || !(data[0] && busy)",
            },
            new("STATUS", 0x04, "Bit 0 busy, 1 done, 2 converged, 3 the matrix had a bad row")
            {
                Value = Expr.Join(Number(0, 28), error, ports.Converged, ports.Done, ports.Busy),
            },
            new("IRQ_ENABLE", 0x08, "Bit 0 lets IRQ_STATUS raise irq") { Value = IrqEnable.Part(0, 32), Allowed = Always },
            new("IRQ_STATUS", 0x0C, "Bit 0 is set when a run ends. Write 1 to clear it")
            {
                Value = IrqPending.Part(0, 32),
                Allowed = Always,
            },
            new("ITERATIONS", 0x20, "Of the last run") { Value = ports.Iterations.Part(0, 32) },
            new("WRITE_HIGH", 0x30, "The upper half of the next number that is written, which clears it") { Allowed = Always },
            new("INPUTS", 0x38, "n, the rows") { Value = Number(rows, 32) },
            new("OUTPUTS", 0x3C, "m, the columns") { Value = Number(columns, 32) },
            new("FORMATS", 0x40, "Fraction bits: byte 0 of the bounds, 1 of the first vector, 2 of the matrix")
            {
                Value = Expr.Join(PointOf(null), PointOf(ports.Matrix?.Data), PointOf(vector), PointOf(bound)),
            },
        ]);
        _taken.UnionWith(_all.Select(register => register.Name));
    }

    private void AddHalves(Register low, Net? value)
    {
        _all.Add(low with { Value = value?.Part(0, 32) });
        if (value is not null)
        {
            _all.Add(new($"{low.Name}_HIGH", low.Offset + 4, "Its upper half")
            {
                Value = value.Part(32, 32),
                IsReadOnlyWhileIdle = low.IsReadOnlyWhileIdle,
            });
        }
    }

    // A word that lost its top bits would be another number.
    private static Register Writing(Register register, Net data, Net? strobe = null)
    {
        var (top, spare) = ($"word[63:{data.Width}]", 64 - data.Width);
        var fits = data.Format.Signed ? $"{top} == {{{spare}{{word[{data.Width - 1}]}}}}" : $"{top} == {spare}'d0";
        return register with { Allowed = strobe is null ? fits : $"!busy && {fits}", Target = data, Strobe = strobe, IsWide = true };
    }

    private int Allocate(int registers) => (_free += 4 * registers) - 4 * registers;

    private string Claim(string wanted)
    {
        var name = wanted.ToUpperInvariant();
        string[] Family() => [name, $"{name}_HIGH", $"{name}_INDEX"];
        while (_taken.Overlaps(Family()))
            name += "_";
        _taken.UnionWith(Family());
        return name;
    }
}

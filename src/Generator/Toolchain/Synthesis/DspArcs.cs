namespace Capflow.Generator.Synthesis;

/// <summary>
/// Puts one SB_MAC16 into a timing graph as its parameters configure it, after Yosys's simulation model: input
/// registers, four 8×8 products, their sum, and two halves that each have an adder and an output register. Every bit
/// of an operand is taken to reach every bit of its result.
/// </summary>
/// <param name="dsp">The cell.</param>
/// <param name="wired">The pins of the design at which a wire begins or ends.</param>
/// <param name="graph">What is added to.</param>
internal sealed class DspArcs(RoutedCell dsp, IReadOnlySet<Pin> wired, TimingGraph graph)
{
    private const int HalfWidth = 16;

    private static readonly Half Top = new("TOP", Lower: "A", Upper: "C", FirstBit: HalfWidth);
    private static readonly Half Bottom = new("BOT", Lower: "B", Upper: "D", FirstBit: 0);

    private static readonly string[] Controls =
    [
        "CE", "AHOLD", "BHOLD", "CHOLD", "DHOLD", "OHOLDTOP", "OHOLDBOT", "IRSTTOP", "IRSTBOT", "ORSTTOP", "ORSTBOT",
    ];

    // A register is added when something first reads it, so that one which is not in use ends no path.
    private readonly HashSet<string> _registers = [];

    public void Add()
    {
        foreach (var half in new[] { Top, Bottom })
        {
            var bits = Enumerable.Range(half.FirstBit, HalfWidth).Select(bit => $"O_{bit}");
            Drive(bits, () => Output(half));
        }

        Drive(["ACCUMCO"], () => Carries(Addends(Top)));
        Drive(["CO"], () => Carries(Addends(Top), DspDelays.CarryToFabric));

        // The sign is ready before the carry.
        Drive(["SIGNEXTOUT"], () => Carries(LowerAddend(Top)));
        foreach (var control in _registers.Count > 0 ? Controls : [])
            graph.Capture(At(control), DspDelays.ControlSetup);
    }

    private void Drive(IEnumerable<string> outputs, Func<IEnumerable<(Pin Pin, double Delay)>> sources)
    {
        foreach (var output in outputs.Select(At).Where(wired.Contains))
        {
            foreach (var (pin, delay) in sources())
                graph.Add(new Arc(pin, output, delay));
        }
    }

    private IEnumerable<(Pin, double)> Output(Half half) => dsp.Setting($"{half.Name}OUTPUT_SELECT") switch
    {
        1 when dsp.IsClocked => Direct(Accumulator(half)),
        0 or 1 => Result(half).Select(addend => (addend.Pin, addend.Delays.ToSum)),
        2 => Direct(NarrowProduct(half)),
        _ => Direct(WideProduct()),
    };

    private static IEnumerable<(Pin, double)> Direct(Operand[] operands) =>
        operands.Select(operand => (operand.Pin, operand.Delays.ToOutput));

    private static IEnumerable<(Pin, double)> Carries(Operand[] operands, double further = 0) =>
        operands.Select(operand => (operand.Pin, operand.Delays.ToCarry + further));

    private Operand[] Accumulator(Half half) =>
        dsp.IsClocked ? Register($"{half.Name}_OUTPUT_REG", DspDelays.Word, () => Setups(Result(half))) : [];

    // OLOAD replaces the sum by the upper input.
    private Operand[] Result(Half half) => wired.Contains(At($"OLOAD{half.Name}"))
        ? [.. Addends(half), Port($"OLOAD{half.Name}", DspDelays.Word), .. Input(half.Upper, DspDelays.Word)]
        : Addends(half);

    private Operand[] Addends(Half half) =>
        [.. LowerAddend(half), .. UpperAddend(half), .. CarryInto(half), Port($"ADDSUB{half.Name}", DspDelays.Word)];

    private Operand[] LowerAddend(Half half) => dsp.Setting($"{half.Name}ADDSUB_LOWERINPUT") switch
    {
        0 => Input(half.Lower, DspDelays.Word),
        1 => NarrowProduct(half),
        2 => WideProduct(),
        _ => half == Top ? LowerAddend(Bottom) : [Port("SIGNEXTIN", DspDelays.Word)],
    };

    private Operand[] UpperAddend(Half half) =>
        dsp.Setting($"{half.Name}ADDSUB_UPPERINPUT") == 1 ? Input(half.Upper, DspDelays.Word) : Accumulator(half);

    // The delays are those of all 32 bits, so the bottom half's addends count as the top's own.
    private Operand[] CarryInto(Half half) => dsp.Setting($"{half.Name}ADDSUB_CARRYSELECT") switch
    {
        0 or 1 => [],
        _ when half == Top => Addends(Bottom),
        2 => [Port("ACCUMCI", DspDelays.CarryIn)],
        _ => [Port("CI", DspDelays.CarryIn)],
    };

    private Operand[] NarrowProduct(Half half) =>
        Product($"{half.Name}_8x8_MULT_REG", DspDelays.NarrowProduct, DspDelays.NarrowFactor);

    private Operand[] WideProduct()
    {
        const string Sum = "PIPELINE_16x16_MULT_REG2";

        // The set-up of this register is not characterised. The output register's is longer, as it lies behind it.
        return Has(Sum) ? Register(Sum, DspDelays.Word, () => Setups(Terms())) : Terms();

        Operand[] Terms() =>
            [.. Term("TOP_8x8_MULT_REG"), .. Term("BOT_8x8_MULT_REG"), .. Term("PIPELINE_16x16_MULT_REG1")];
        Operand[] Term(string register) => Product(register, DspDelays.PartialProduct, DspDelays.WideFactor);
    }

    // Nor is the set-up of these characterised. To be pessimistic it is that of a whole 16×16 product and its adder.
    private Operand[] Product(string register, DspDelays registered, DspDelays unregistered) => Has(register)
        ? Register(register, registered, () => Setups(Factors(DspDelays.WideFactor)))
        : Factors(unregistered);

    private Operand[] Factors(DspDelays delays) => [.. Input("A", delays), .. Input("B", delays)];

    private Operand[] Input(string bus, DspDelays delays)
    {
        var bits = Enumerable.Range(0, HalfWidth).Select(bit => Port($"{bus}_{bit}", delays));
        return Has($"{bus}_REG")
            ? Register($"{bus}_REG", delays, () => bits.Select(bit => (bit.Pin, DspDelays.InputSetup)))
            : [.. bits];
    }

    private Operand[] Register(string name, DspDelays onward, Func<IEnumerable<(Pin Pin, double Setup)>> inputs)
    {
        if (_registers.Add(name))
        {
            var input = At($"{name}.D");
            graph.Launch(At(name), DspDelays.Launch);
            graph.Capture(input, 0);
            foreach (var (pin, setup) in inputs())
                graph.Add(new Arc(pin, input, setup));
        }

        return [Port(name, onward)];
    }

    private static IEnumerable<(Pin, double)> Setups(Operand[] operands) =>
        operands.Select(operand => (operand.Pin, operand.Delays.Setup));

    private bool Has(string register) => dsp.IsClocked && dsp.Setting(register) == 1;

    private Operand Port(string name, DspDelays delays) => new(At(name), delays);

    private Pin At(string port) => new(dsp.Name, port);

    private sealed record Half(string Name, string Lower, string Upper, int FirstBit);

    private sealed record Operand(Pin Pin, DspDelays Delays);
}

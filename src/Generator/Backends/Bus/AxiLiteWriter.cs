using Capflow.Generator.Logic;
using Capflow.Generator.Output;
using Capflow.Generator.Planning;
using Capflow.Generator.Verilog;

namespace Capflow.Generator.Bus;

/// <summary>The AXI4-Lite wrapper round a core.</summary>
internal sealed class AxiLiteWriter(Plan plan, RegisterMap map)
{
    public string ModuleName => $"{plan.Name}_axil";

    public string HeaderName => $"{plan.Name}.h";

    public RegisterMap Map => map;

    public IReadOnlyList<Register> Registers => map.All;

    /// <summary>The wrapper's nets on the core's ports.</summary>
    public OrderedDictionary<Net, TemplatePort> Nets => field ??=
        TemplatePort.AllOf(plan.Ports, "bus/axi_lite", Registers.Select(register => register.Name).Append(ModuleName));

    /// <summary>Whether it has a <c>status</c> port, for a board's LEDs.</summary>
    public bool ShowsStatus => plan.Options.Board is not null;

    public GeneratedFile Wrapper()
    {
        var registers = Registers.Select(register => new
        {
            register.Name,
            register.PaddedName,
            register.Address,
            register.Access,
            register.Meaning,
            register.Index,
            register.IsWide,
            register.IsZeroWhileBusy,
            Conditions = ConditionsOf(register),
            Value = Text(register.Value),
            Target = register.Target is null ? null : Nets[register.Target],
            Strobe = Text(register.Strobe),
        }).ToList();
        return VerilogWriter.File(ModuleName, Templates.Render("bus/axi_lite", new
        {
            name = ModuleName,
            top = plan.Name,
            map.IndexBits,
            map.Bytes,
            ShowsStatus,
            registers,
            writable = registers.FindAll(register => register.Conditions is not null),
            ports = Nets.Values.Where(port => port.Name is not ("clk" or "rst")).ToList(),
            ready = Text(plan.Ports.Matrix?.Ready),
            halt = Text(plan.Ports.Halt),
            pairs = PairsIn(Nets),
        }));
    }

    public GeneratedFile Header() => GeneratedFile.Tidy(HeaderName, DriverWriter.Write(plan, map));

    /// <summary>The tasks with which the core's testbench goes through the wrapper.</summary>
    public TestbenchBus TestbenchBus()
    {
        const string template = "bus/testbench";
        var text = Templates.Render(template, new
        {
            wrapper = ModuleName,
            addressBits = map.IndexBits + 2,
            map.Bytes,
            ShowsStatus,
            at = Registers.ToDictionary(register => register.Name, register => $"'h{register.Offset:X2}"),
            constants = Registers.Where(register => register.Value is Constant)
                .Select(register => new { register.Name, Value = Text(register.Value) })
                .ToList(),
            indices = Registers.Where(register => register.Limit is not null).ToList(),
            numbers = Registers.Where(register => register.IsWide).ToList(),
            canHalt = plan.Ports.Halt is not null,
            pairs = PairsIn(TemplatePort.AllOf(plan.Ports, "testbench", Templates.WordsOf(template))),
            pulsed = Registers.Where(register => register.Strobe is not null).ToList(),
        });
        return new(text, Templates.WordsOf(template), map.OffsetOf);
    }

    private object? PairsIn(OrderedDictionary<Net, TemplatePort> nets) => plan.Ports.Pairs is not { } pins ? null : new
    {
        Valid = nets[pins.Valid],
        Ready = nets[pins.Ready],
        Input = nets[pins.Input],
        Output = nets[pins.Output],
        Clear = nets[pins.Clear],
    };

    private string? ConditionsOf(Register register) => register switch
    {
        { Limit: { } limit } => IsBelow(Nets[register.Target!], limit),
        { Allowed: null } => null,
        { Allowed: RegisterMap.Always } => "",
        _ => $" && ({register.Allowed})",
    };

    // Only the index's own bits are compared, since a carry through all 32 would be the wrapper's slowest path.
    private static string IsBelow(TemplatePort index, int limit)
    {
        var (width, own) = (index.Width, $"[{index.Width - 1}:0]");
        var compared = limit == 1 << width ? "" : $" && (({index} & kept{own}) | data{own}) < {width}'d{limit}";
        return $" && data[31:{width}] == {32 - width}'d0{compared}";
    }

    private string? Text(Expr? value) =>
        value is null ? null : Scope.Print(value, net => Nets.GetValueOrDefault(net)?.Local ?? net.Name);
}

using System.Globalization;
using Capflow.FixedPoint;
using Capflow.Generator;
using Capflow.Generator.Dataflow;
using Capflow.Generator.Emulation.Kernels;
using Capflow.Generator.Logic;
using Capflow.Generator.Planning;
using Capflow.Generator.Sizing;
using Capflow.Generator.Verilog;

namespace Capflow.Tests.Support;

/// <summary>
/// One elementwise operator alone in Icarus, fed an argument in every enabled cycle and X in the stalls between. Each
/// result must come at the stated latency, equal the emulator's, and be within the stated error of the true value.
/// </summary>
/// <param name="Build">The operator, applied to the operands.</param>
/// <param name="Truth">What it means in real numbers.</param>
internal sealed record OperatorBench(Func<Signal[], Signal> Build, Func<double[], double> Truth)
{
    private const int MostExhaustiveWords = 1 << 12;
    private const int RandomCases = 400;

    /// <summary>At most this many address bits, if the operator has a table.</summary>
    public int? TableBits { get; init; }

    /// <param name="bits">The result's fraction bits, if the operator rounds.</param>
    /// <param name="operands">Each one's range and fraction bits.</param>
    public async Task CheckAsync(int bits, params (double Lowest, double Highest, int Bits)[] operands)
    {
        var (datapath, y) = Size(bits, operands);
        var cases = Cases([.. y.Operands.Select(operand => datapath[operand].Range)]);
        var results = await SimulateAsync(datapath, y, cases);
        Assert.Equal(cases.Count, results.Length);

        var words = y.Operands.Append(y).ToDictionary(signal => signal, _ => new Words(1, true));
        var model = Kernel.For(y, datapath, signal => words[signal], forceWide: false);
        foreach (var (arguments, seen) in cases.Zip(results))
        {
            foreach (var (operand, word) in y.Operands.Zip(arguments))
                words[operand].Set([word]);
            model.Run();

            var expected = words[y].Span[0];
            if (seen != $"{expected}")
                Assert.Fail($"{y} of {string.Join(", ", arguments)} is {seen}, expected {expected}");

            var truth = Truth([.. y.Operands.Zip(arguments, (operand, word) => datapath[operand].Format.ToReal(word))]);
            var allowed = datapath.ErrorOf(y) + Math.ScaleB(Math.Abs(truth), -51);
            Assert.InRange(datapath[y].Format.ToReal(expected), truth - allowed, truth + allowed);
        }
    }

    private (Datapath, Signal) Size(int bits, (double Lowest, double Highest, int Bits)[] operands)
    {
        var graph = new Graph();
        Signal[] states = [.. operands.Select((x, k) => graph.State($"x{k}", x.Lowest, x.Lowest, x.Highest))];
        foreach (var state in states)
            graph.Update(state, state);

        var y = Build(states).Named("y");
        graph.Output("result", y);
        graph.StopWhen(y);
        var circuit = graph.ToCircuit("operator", "nothing");
        var formats = Formats.Of(
            circuit, signal => Array.IndexOf(states, signal) is >= 0 and var k ? operands[k].Bits : bits);
        if (TableBits is { } tableBits)
            formats = formats with { TableBits = formats.TableBits.Add(y.Name, tableBits) };
        return (new Datapath(circuit, formats), y);
    }

    private static List<long[]> Cases(FixedRange[] ranges)
    {
        var combinations = ranges.Aggregate(1.0, (count, range) => count * (double)(range.Max - range.Min + 1));
        var exhaustive = combinations <= MostExhaustiveWords;
        List<long[]> cases = [[]];
        foreach (var range in ranges)
        {
            var words = exhaustive
                ? Enumerable.Range((int)range.Min, (int)(range.Max - range.Min + 1)).Select(word => (long)word)
                : Corners(range, stride: ranges.Length == 1 ? 1 : 10);
            cases = [.. cases.SelectMany(_ => words, (earlier, word) => (long[])[.. earlier, word])];
        }

        var random = new Random(1);
        for (var k = 0; !exhaustive && k < RandomCases; k++)
            cases.Add([.. ranges.Select(range => random.NextInt64((long)range.Min, (long)range.Max + 1))]);

        // Neighbouring arguments often share a result, which would hide a wrong latency.
        return [.. cases.OrderBy(_ => random.Next())];
    }

    private static IEnumerable<long> Corners(FixedRange range, int stride) => Enumerable.Range(0, range.Format.Width)
        .Where(bit => bit % stride == 0)
        .SelectMany(bit => new[] { 1L << bit, -1L << bit })
        .Concat([(long)range.Min, (long)range.Max])
        .SelectMany(word => new[] { word - 1, word, word + 1 })
        .Where(word => word >= range.Min && word <= range.Max)
        .Distinct();

    private static async Task<string[]> SimulateAsync(Datapath datapath, Signal y, List<long[]> cases)
    {
        var (draft, nodes) = (new ModuleDraft(), new NodePlanner(datapath, new CoreOptions()));
        var enable = draft.Input(Net.Bit("enable"));
        var pipeline = new Pipeline(new CoreOptions().Fabric, draft.Paragraph("")) { Enable = (_, _) => enable };
        Net[] inputs = [.. y.Operands.Select(operand => pipeline.Enter(draft.Input(nodes.NetOf(operand)), 0))];
        var latency = nodes.Drive(pipeline, y, draft.Output(nodes.NetOf(y)), inputs, registered: true);
        var modules = draft.Finish("operator").Hierarchy
            .Select(module =>
                VerilogWriter.File(module.Name, new ModuleWriter(module, inner => new Scope(inner, [])).Write([])));
        var all = $"{{{string.Join(", ", inputs.Select(net => net.Name))}}}";
        var width = inputs.Sum(net => net.Width);
        var bench = $$"""
            `timescale 1ns / 1ps
            module bench;
                reg clk = 0, enable = 0;
                {{string.Concat(inputs.Select(net => $"reg {Scope.TypeOf(net.Format)}{net}; "))}}
                wire {{Scope.TypeOf(datapath[y].Format)}}y;
                operator dut (clk, enable, {{string.Join(", ", inputs.Select(net => net.Name))}}, y);

                reg [{{width - 1}}:0] cases [0:{{cases.Count - 1}}];
                integer k;
                initial begin
                    $readmemb("cases.txt", cases);
                    for (k = 0; k < {{cases.Count + latency - 1}}; k = k + 1) begin
                        enable = 1; {{all}} = cases[k];
                        #1 clk = 1; #1 clk = 0;
                        enable = 0; {{all}} = {{width}}'bx;
                        if (k % 7 == 3) begin #1 clk = 1; #1 clk = 0; end
                        if (k >= {{latency - 1}}) $display("%0d", y);
                    end
                end
            endmodule

            """;
        var lines = cases.Select(words => string.Concat(
            words.Zip(inputs, (word, net) => word.ToString("b64", CultureInfo.InvariantCulture)[^net.Width..])));
        using var folder = new VerilogFolder(
        [
            new("bench.v", bench),
            new("cases.txt", string.Join('\n', lines)),
            .. modules,
        ]);
        return (await folder.SimulateAsync()).EnsureSuccess().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}

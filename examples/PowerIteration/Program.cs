// The largest eigenvalue of a positive matrix that is loaded at run time, by power iteration:
//     dotnet run --project examples/PowerIteration [FOLDER]
using Capflow.Generator;
using Capflow.Generator.Dataflow;
using MathNet.Numerics.LinearAlgebra.Double;

const int N = 4;
var graph = new Graph();
var a = graph.InputMatrix("a", N, N, lowest: 0, highest: 1);
var x = graph.State("x", N, initial: 1.0 / N, lowest: 0, highest: 1);
var y = (a * x).Named("y");
var norm = y.Sum().Named("norm", "x sums to 1, so this is how much the matrix stretches it");
var next = (y * norm.Clamp(0.01).Reciprocal().Named("scale")).Named("next");
graph.Update(x, next);
graph.Output("eigenvalue", norm);
graph.Output("eigenvector", x);
graph.StopWhen((next - x).Abs().Max().Named("change"));

double[][] rows = [[0.9, 0.2, 0.1, 0.4], [0.3, 0.5, 0.7, 0.1], [0.2, 0.8, 0.1, 0.6], [0.5, 0.1, 0.3, 0.2]];
var circuit = graph.ToCircuit("power", "the largest eigenvalue of a positive matrix");
var core = new Core(circuit, new CoreOptions { Name = "power", Tolerance = 1e-5 }).With("a", rows);

var folder = args.FirstOrDefault() ?? "power-out";
Console.WriteLine($"emitted: {core.Emit(folder).Count} files into {folder}");

var cosim = await core.CosimulateAsync();
var eigenvalue = cosim.Simulated["eigenvalue"][0];
Console.WriteLine($"simulated: {eigenvalue:0.0000} in {cosim.Cycles} cycles; {cosim.FirstDifference ?? "as emulated"}");

var expected = DenseMatrix.OfRowArrays(rows).Evd().EigenValues.Max(value => value.Magnitude);
Console.WriteLine($"MathNet: {expected:0.0000}");
return cosim.Match && cosim.Simulated.Converged && Math.Abs(eigenvalue - expected) < 1e-4 ? 0 : 1;

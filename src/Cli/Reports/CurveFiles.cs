using Capflow.Cli.Printing;
using Capflow.Generator.Output;
using Capflow.Reference;
using Capflow.Reports;

namespace Capflow.Cli.Reports;

/// <summary>Capacity against budget, as a table and as a figure.</summary>
internal static class CurveFiles
{
    public const string TableName = "curve.csv";
    public const string FigureName = "curve.svg";

    public static GeneratedFile[] Of(IReadOnlyList<CurvePoint> curve, Unit unit) =>
        [Table(curve), new(FigureName, Figure(curve, unit))];

    private static GeneratedFile Table(IReadOnlyList<CurvePoint> curve) => CsvTable.Of(
        TableName,
        "budget,lower_bits,upper_bits,converged",
        curve.Select(point =>
            (object?[])[point.Budget, point.Capacity.LowerBits, point.Capacity.UpperBits, point.Capacity.Converged]));

    private static string Figure(IReadOnlyList<CurvePoint> curve, Unit unit)
    {
        var capacity = new ChartAxis($"capacity ({unit.Name})", Min: 0);
        var chart = new Chart("Capacity against budget", new("mean cost allowed"), capacity)
            .Line(null, curve.Select(point => (point.Budget, point.Capacity.LowerBits * unit.PerBit)), marked: true);
        return $"<!-- {Provenance.Notice} -->\n{chart.ToSvg()}\n";
    }
}

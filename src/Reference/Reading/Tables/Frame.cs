namespace Capflow.Reference.Tabular;

/// <summary>What stands around a table and may name its axes.</summary>
/// <param name="Caption">Titles, comments and footnotes.</param>
/// <param name="Spanner">The line above the header, if it has one name for all the columns.</param>
/// <param name="RowsName">The line of one name under the header.</param>
/// <param name="IsUnoriented">Whether the format itself leaves open what is a row.</param>
internal sealed record Frame(string Caption, Row? Spanner = null, string? RowsName = null, bool IsUnoriented = false);

using System.Net;
using Capflow.Generator.Output;

namespace Capflow.Reports;

/// <summary>
/// A report that needs nothing but itself: no script, font or picture is fetched. All text is escaped here.
/// </summary>
internal sealed class HtmlPage(string title)
{
    public const string FileName = "report.html";

    private readonly List<string> _parts = [];

    public HtmlPage Heading(string text) => Add($"<h2>{Escape(text)}</h2>");

    public HtmlPage Paragraph(string text) => Add($"<p>{Escape(text)}</p>");

    public HtmlPage Code(string text) => Add($"<pre>{Escape(text)}</pre>");

    /// <summary>Charts side by side, as far as the window allows, over one caption.</summary>
    public HtmlPage Figure(string caption, params string[] svgs) =>
        Add($"<figure><div>{string.Concat(svgs.Select(WithOwnIds))}</div>"
            + $"<figcaption>{Escape(caption)}</figcaption></figure>");

    /// <summary>The first row is the header.</summary>
    public HtmlPage Table(IEnumerable<string[]> rows) => Add($"<table>\n{string.Concat(rows.Select(Row))}</table>");

    public GeneratedFile ToFile() => new(
        FileName,
        Templates.Render("report", new { Provenance.Notice, title = Escape(title), parts = _parts }) + "\n");

    private static string Row(string[] cells, int index)
    {
        var tag = index == 0 ? "th" : "td";
        return $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    // Every chart numbers its clipping paths from 1, and a browser would clip them all to the first chart's.
    private string WithOwnIds(string svg, int index) => svg
        .Replace("id=\"clipPath", $"id=\"clip{_parts.Count}-{index}-", StringComparison.Ordinal)
        .Replace("url(#clipPath", $"url(#clip{_parts.Count}-{index}-", StringComparison.Ordinal);

    private HtmlPage Add(string html)
    {
        _parts.Add(html);
        return this;
    }
}

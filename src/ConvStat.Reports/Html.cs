using System.Text;

namespace ConvStat.Reports;

/// <summary>A page under construction. Users' text can reach it only through <see cref="Markup.Of"/>, which escapes it.</summary>
internal sealed class Html
{
    private readonly StringBuilder page = new();
    private int charts;

    public void Add(FormattableString format) => page.Append(Markup.Of(format).Text).Append('\n');

    /// <param name="headings">One that ends in # heads a column of numbers.</param>
    public void Table(string[] headings, IEnumerable<object?[]> rows)
    {
        var classes = Array.ConvertAll(headings, heading => new Markup(heading[^1] == '#' ? " class=\"number\"" : ""));
        Add(
            $"<div class=\"table\"><table><thead><tr>{Markup.Join(headings.Select((heading, i) => Markup.Of($"<th scope=\"col\"{classes[i]}>{(heading[^1] == '#' ? heading[..^1] : heading)}</th>")))}</tr></thead><tbody>"
        );
        foreach (object?[] row in rows)
            Add($"<tr>{Markup.Join(row.Select((cell, i) => Markup.Of($"<td{classes[i]}>{cell}</td>")))}</tr>");
        Add($"</tbody></table></div>");
    }

    public void Figure(Chart chart, string caption, IEnumerable<(string Label, Markup Key)> legend) =>
        Add(
            $"<figure>{Legend(legend)}{chart.ToSvg($"chart{TextFormat.Of(++charts)}", caption)}<figcaption>{caption}</figcaption></figure>"
        );

    public void Panel(Chart chart, string title, string? note = null) =>
        Add(
            $"<figure><figcaption class=\"title\">{title}</figcaption>{chart.ToSvg($"chart{TextFormat.Of(++charts)}", title)}{(note is null ? default : Markup.Of($"<p class=\"note\">{note}</p>"))}</figure>"
        );

    /// <summary>Legends are HTML, because the chart library clips its own.</summary>
    public static Markup Legend(IEnumerable<(string Label, Markup Key)> entries) =>
        Markup.Of(
            $"<ul class=\"legend\">{Markup.Join(entries.Select(entry => Markup.Of($"<li>{entry.Key}{entry.Label}</li>")))}</ul>"
        );

    public override string ToString() => page.ToString();
}

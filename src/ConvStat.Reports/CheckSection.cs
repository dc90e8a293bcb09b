using System.Text.RegularExpressions;
using ConvStat.Results;
using ConvStat.Samples;

namespace ConvStat.Reports;

/// <summary>A run of a check: one overall status, its findings by kind, every group in a table, and then the evidence.</summary>
internal sealed class CheckSection(Html html, ConvolutionCheckResult check, ReportOptions options)
{
    /// <summary>Each kind of finding shows this many in full, so that a common kind never hides a rare one.</summary>
    private const int MostOfKind = 3;

    /// <summary>The healthy groups beyond this many rows are only counted. The folder's status.json has them all.</summary>
    private const int MostRows = 1000;

    public static string Overall(int exitCode) =>
        exitCode switch
        {
            0 => "All clear",
            1 => "Something got worse",
            _ => "Not everything could be checked",
        };

    public static string Label(ConvolutionCheckGroup row) =>
        row.State switch
        {
            GroupStatus.Slower when row.AlsoMissesTime => "Slower, with missing time",
            GroupStatus.MissingTime => "Missing time",
            GroupStatus.NotTested => "Not tested",
            _ => row.Status,
        };

    /// <summary>Such as "40 ms to 80 ms (+100%)". It is empty for a group that was not compared with a baseline.</summary>
    public static string Change(ConvolutionCheckGroup row) =>
        row.After is null
            ? ""
            : $"{Amount(row, row.Before)} to {Amount(row, row.After)}{(row.ChangePercent is null ? "" : $" ({Percent(row)})")}";

    /// <summary>What went wrong outside any one group.</summary>
    public static List<UntestedItem> Trouble(ConvolutionCheckResult check)
    {
        var groups = new HashSet<string>(check.Groups.Select(Name));
        return [.. check.NotTested.Where(item => !groups.Contains(item.Name))];
    }

    public static string Name(ConvolutionCheckGroup row) => row.Group ?? ConvolutionCheckGroup.Unlabelled;

    /// <summary>What the groups are called, as in the summary.</summary>
    private string Noun => Regex.IsMatch(check.Summary, @"\A\S+ hosts? ") ? "host" : "group";

    public void Write(JobControl control)
    {
        html.Add(
            $"<section id=\"check\"><p class=\"status exit{check.ExitCode}\"><strong>{Overall(check.ExitCode)}</strong> {check.Summary}</p>"
        );
        if (Trouble(check) is [_, ..] trouble)
            html.Add(
                $"<div class=\"warning\"><h3>Not read or not run</h3><ul class=\"untested\">{Markup.Join(trouble.Select(item => Markup.Of($"<li><strong>{item.Name}</strong>: {item.Reason}</li>")))}</ul></div>"
            );
        var rows = check
            .Groups.Select((row, index) => (Row: row, Index: index))
            .Where(each => each.Index < MostRows || each.Row.ExitCode > 0)
            .ToList();
        foreach (var kind in rows.Where(each => each.Row.ExitCode > 0).GroupBy(each => Label(each.Row)))
        {
            html.Add($"<h2>{kind.Key}: {TextFormat.Counted(kind.Count(), Noun)}</h2>");
            foreach (var (row, index) in kind.OrderByDescending(each => IsNew(each.Row)).Take(MostOfKind))
                html.Add(
                    $"<div class=\"finding\">{HistoryChart.Of(row)}<h3><a href=\"#group-{index}\">{Name(row)}</a> {Age(row)}</h3>{Finding(row)}</div>"
                );
            if (kind.Count() > MostOfKind)
                html.Add(
                    $"<p class=\"note\">The table has the other {TextFormat.Count(kind.Count() - MostOfKind)}.</p>"
                );
        }

        if (rows.Count > 0)
            WriteTable(rows);
        WriteDetails(rows, control);
        html.Add($"</section>");
    }

    private static string Amount(ConvolutionCheckGroup row, double? value) =>
        value is { } number ? TimeUnits.Readable(number, row.Unit) : "";

    private static string Percent(ConvolutionCheckGroup row) =>
        row.ChangePercent is { } change ? $"{ReportOptions.Signed(Math.Round(change))}%" : "";

    private static bool IsNew(ConvolutionCheckGroup row) =>
        row.History is [.., var last] && row.FirstReported == UnixTime.ToDateTime(last.Time);

    private static Markup Age(ConvolutionCheckGroup row) =>
        row.FirstReported is not { } first ? default
        : IsNew(row) ? Markup.Of($"<span class=\"new\">new</span>")
        : Markup.Of($"<small>first reported {TextFormat.Time(first)} UTC</small>");

    private static Markup Badge(ConvolutionCheckGroup row) =>
        Markup.Of(
            $"<span class=\"{(row.ExitCode == 1 ? "worse" : row.ExitCode == 2 ? "open" : "kept")}\">{Label(row)}</span>"
        );

    private Markup Finding(ConvolutionCheckGroup row)
    {
        string?[] facts =
        [
            row.After is null ? null : $"Typical value: {Change(row)}",
            TextFormat.Counted(row.Observations, "observation"),
            row.BaselineDates is var (from, to)
                ? $"Baseline: {TextFormat.Time(UnixTime.ToDateTime(from))} to {TextFormat.Time(to)}"
                : null,
        ];

        string pattern = row.Group is null ? "*" : Regex.Replace(row.Group, @"[`*?\[\]]", "`$0");
        var accept =
            row.CanBeAccepted && check.AcceptCommand is { } command
                ? Markup.Of(
                    $"<p class=\"note\">To accept this as normal, run this as the user who runs the check: <code>{command} -Accept {TextFormat.ExactArgument(pattern)}</code></p>"
                )
                : default;
        return Markup.Of(
            $"<p>{row.Finding}</p>{DaysChart.Of(row)}<p class=\"note\">{string.Join(" \u00B7 ", facts.OfType<string>())}</p>{accept}"
        );
    }

    private void WriteTable(List<(ConvolutionCheckGroup Row, int Index)> rows)
    {
        html.Add($"<h2>All {Noun}s</h2>");
        html.Table(
            [TextFormat.Capital(Noun), "Status", "Before#", "After#", "Change#", "Observations#", "Past runs"],
            rows.Select(
                object?[] (each) =>
                    [
                        Markup.Of($"<a href=\"#group-{each.Index}\">{Name(each.Row)}</a>"),
                        Markup.Of($"{Badge(each.Row)} {(IsNew(each.Row) ? Age(each.Row) : default)}"),
                        Amount(each.Row, each.Row.Before),
                        Amount(each.Row, each.Row.After),
                        Percent(each.Row),
                        TextFormat.Count(each.Row.Observations),
                        HistoryChart.Of(each.Row),
                    ]
            )
        );
        string more =
            check.Groups.Count > rows.Count
                ? $" {TextFormat.Count(check.Groups.Count - rows.Count)} more {Noun}s without a finding are not listed."
                : "";
        html.Add(
            $"<p class=\"note\">Before and After are typical values: in the baseline, and now or during the episode. Past runs have a bar for each change against the baseline, with this run last.{more}</p>"
        );
    }

    private void WriteDetails(List<(ConvolutionCheckGroup Row, int Index)> rows, JobControl control)
    {
        var (results, contributions) = (
            check.Results.ToLookup(result => result.Group),
            check.Contributions.ToLookup(each => each.Group)
        );
        html.Add($"{(rows.Count == 0 ? default : Markup.Of($"<h2>Each {Noun}</h2>"))}");
        int drawn = 0;
        foreach (var (row, index) in rows)
        {
            control.Check((double)index / check.Groups.Count);
            html.Add(
                $"<details class=\"result\"{new Markup(row.ExitCode == 1 && index < MostOfKind ? " open" : "")}><summary><h3>{Name(row)}</h3> {Badge(row)}</summary><div id=\"group-{index}\"></div>{Finding(row)}"
            );
            foreach (var result in results[row.Group].Where(result => drawn < Report.MostCharts || result.Rejected))
            {
                bool isBaseline = result.Data.Question == Question.Baseline;
                html.Add(
                    $"<h4>{(isBaseline ? $"{result.Data.LeftSide} against its baseline" : $"{result.Data.RightSide} against {result.Data.LeftSide}")}</h4>"
                );
                TestSection.WriteResult(
                    html,
                    result,
                    isBaseline ? [.. contributions[row.Group]] : [],
                    options,
                    hasCharts: drawn++ < Report.MostCharts
                );
            }

            html.Add($"</details>");
        }
    }
}

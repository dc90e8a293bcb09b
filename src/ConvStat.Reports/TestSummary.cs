using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat.Reports;

/// <summary>The top of a report: what differs, what was not tested, and what the data cover. It is all that some readers see.</summary>
internal sealed class TestSummary(
    Html html,
    ReportRows rows,
    ILookup<string?, StageContribution> contributions,
    ReportOptions options
)
{
    /// <summary>More differences than this would push what was not tested off the first screen.</summary>
    private const int MostFindings = 3;

    public static Markup Badge(ConvolutionTestResult result, ReportOptions options)
    {
        string style = Standings.Of(result.Data) switch
        {
            Standing.Lower when result.Data.Question == Question.Baseline => "better",
            Standing.Higher => "worse",
            Standing.DifferentShape or Standing.Lower => "rejected",
            Standing.TooFewData or Standing.Inconclusive => "open",
            _ => "kept",
        };
        return Markup.Of($"<span class=\"{style}\">{Standings.Label(result.Data, options.AreTimes(result))}</span>");
    }

    public static Markup WithInterval(string value, string? interval) =>
        interval is null ? Markup.Of($"{value}") : Markup.Of($"{value} <small>({interval})</small>");

    public void Write(List<ConvolutionTestResult> results)
    {
        var untested = UntestedItem.Union(results.Select(result => result.NotTested));
        html.Add($"<h2>Summary</h2><p class=\"lead\">{Lead(untested.Length)}</p>");
        Findings();
        if (untested.Length > 0)
        {
            html.Add($"<div class=\"warning\"><h3>Not tested</h3><ul class=\"untested\">");
            foreach (var item in untested)
                html.Add($"<li><strong>{item.Name}</strong>: {item.Reason}</li>");
            html.Add($"</ul></div>");
        }

        html.Add($"<div class=\"overview\">");
        html.Table(
            [
                rows.AreGroups ? "Group" : "Hypothesis",
                .. rows.Columns.Count == 0 ? ["Verdict"] : rows.Columns.Select(column => rows.Title(column) + " "),
            ],
            rows.All.Select(
                object?[] (row, i) =>
                    [
                        Link(i),
                        .. rows.Columns.Count == 0
                            ? [Cell(row.Worst, rows.AreGroups)]
                            : rows.Columns.Select(column =>
                                (object)Cell(
                                    row.Results.Find(result =>
                                        ReportRows.QuestionOf(result) == ReportRows.QuestionOf(column)
                                        && result.Method == column.Method
                                    )
                                )
                            ),
                    ]
            )
        );
        html.Add(
            $"</div><p class=\"note\">A difference is of the means: the total, the later data or the side that is named, less what it is compared with. Its interval stands in brackets. {Coverage(results)}</p>"
        );
    }

    private static string Coverage(List<ConvolutionTestResult> results)
    {
        // Several methods and questions test the same observations, and those of a baseline are not this period's.
        double observations = results
            .SelectMany(result =>
                result
                    .Variables.Zip(result.SampleSizes, (name, size) =>
                        (result.Group, name, size, Question: result.Group is null ? result.Hypothesis : "")
                    )
                    .Take(
                        result.Data.Question == Question.Baseline ? Math.Max(1, result.Variables.Count / 2)
                        : result.Data.Test == TestKind.SubIndependence ? 1
                        : int.MaxValue
                    )
            )
            .Distinct()
            .Sum(each => (double)each.size);
        var current = results.Exists(result => result.Data.Question != Question.Baseline)
            ? results.FindAll(result => result.Data.Question != Question.Baseline)
            : results;
        var times = current
            .SelectMany(result =>
                (result.Timeline ?? Enumerable.Empty<TimelineEntry>()).Where(entry =>
                    result.Data.Question != Question.Baseline || entry.Left is not null
                )
            )
            .ToList();
        string period =
            times.Count == 0
                ? ""
                : $", from {TextFormat.Time(times.Min(entry => entry.From))} to {TextFormat.Time(times.Max(entry => entry.To))} UTC";
        return $"The data are {TextFormat.Count(observations)} observations{period}.";
    }

    private Markup Link(int row) => Markup.Of($"<a href=\"#test-{row}\">{rows.All[row].Name}</a>");

    private void Findings()
    {
        int count = rows.All.Count(row => row.Results.Exists(result => result.Rejected));
        if (count == 0)
            return;
        html.Add($"<ul class=\"findings\">");
        foreach (
            var (row, i) in rows
                .All.Select((row, i) => (row, i))
                .Where(each => each.row.Results.Exists(result => result.Rejected))
                .Take(MostFindings)
        )
            html.Add(
                $"<li><strong>{Link(i)}</strong>: {Markup.Join(row.Results.Where(result => result.Rejected).Take(MostFindings).Select(Finding))}</li>"
            );
        if (count > MostFindings)
            html.Add($"<li>The table has {TextFormat.Count(count - MostFindings)} more.</li>");
        html.Add($"</ul>");
    }

    /// <summary>A result's finding in the report's unit. Contributions that came with it may name the stage.</summary>
    private Markup Finding(ConvolutionTestResult result)
    {
        var data = result.Data with { Unit = result.Unit ?? options.Unit, AreTimes = options.AreTimes(result) };
        if (
            data is
            {
                Question: Question.Baseline,
                IsFromCheck: false,
                Episode: null,
                Finding: { Stage: null, Kind: FindingKind.Higher or FindingKind.Lower } finding
            }
        )
        {
            var changes = contributions[result.Group]
                .GroupBy(each => each.Stage, (stage, same) => new StageChange(stage, same.First().MeanContribution));
            data = data with { Finding = finding.And(Blame.Of([.. changes], data.MeanIsClear ? data.Excess : 0)) };
        }

        return Markup.Of($"{data.StoredVerdict ?? Wording.Describe(data)} ");
    }

    private Markup Cell(ConvolutionTestResult? result, bool namesQuestion = false)
    {
        if (result is null)
            return Markup.Of($"<span class=\"kept\">not compared</span>");
        var data = result.Data;

        // Sides with as many terms, such as two with a control, have no total. So the higher one is named, whichever it is.
        string? higher = data is { Test: TestKind.Equality, Question: Question.Other, Episode: null }
            ? (data.MeanDifference < 0 ? data.RightSide : data.LeftSide)
            : null;
        int sign =
            higher is null ? data.Sign
            : data.MeanDifference < 0 ? -1
            : 1;
        string? detail = result.Episode?.When
            ?? (
                data.Size?.MeanInterval is var (lower, upper)
                    ? $"{ReportOptions.Signed(sign > 0 ? lower : -upper)} to {ReportOptions.Signed(sign > 0 ? upper : -lower)}"
                    : null
            );
        var difference =
            data.Test == TestKind.SubIndependence
                ? default
                : Markup.Of(
                    $" <span class=\"amount\">{WithInterval(options.For(result).With(ReportOptions.Signed(sign * data.Sign * data.Excess)), detail)}</span>{(higher is null ? default : Markup.Of($" <small>for {higher}</small>"))}"
                );
        return Markup.Of($"{(namesQuestion ? $"{rows.Title(result)}: " : "")}{Badge(result, options)}{difference}");
    }

    private string Lead(int untested)
    {
        string noun = rows.AreGroups ? "group" : "test";
        int different = rows.All.Count(row => row.Results.Exists(result => result.Rejected)),
            tooFew = Count(Conclusion.TooFewData),
            open = Count(Conclusion.Inconclusive),
            tested = rows.All.Count - tooFew;
        string?[] sentences =
        [
            tested == 0 ? null
            : rows.All is [{ Results: [var only] }]
                ? (
                    different == 1 ? "The test shows a difference."
                    : open == 1 ? null
                    : Count(Conclusion.Equivalent) == 1 ? $"The sides agree {Wording.Headline(only.Data)}."
                    : "The test found no difference."
                )
            : $"{(different == 0 ? "None" : TextFormat.Count(different))} of {TextFormat.Counted(tested, noun)} {(different <= 1 ? "shows" : "show")} a difference.",
            untested == 0
                ? null
                : $"{TextFormat.Count(untested)} {(untested == 1 ? "group or file was" : "groups or files were")} not tested.",
            tooFew == 0 ? null : $"{TextFormat.Counted(tooFew, noun)} had too few data to tell.",
            open == 0 ? null : $"{TextFormat.Counted(open, noun)} {(open == 1 ? "is" : "are")} inconclusive.",
        ];
        string lead = string.Join(" ", sentences.OfType<string>());
        return different == 0 && untested + tooFew + open > 0 ? $"This is not an all-clear. {lead}" : lead;

        int Count(Conclusion conclusion) =>
            rows.All.Count(row =>
                !row.Results.Exists(result => result.Rejected)
                && row.Results.Exists(result => result.Data.Conclusion == conclusion)
            );
    }
}

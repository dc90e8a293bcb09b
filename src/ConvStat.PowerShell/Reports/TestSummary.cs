using ConvStat.Hypotheses;
using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat.PowerShell.Reports;

/// <summary>The top of a report: what differs, what was not tested, and what the data cover. It is all that some readers see.</summary>
internal static class TestSummary
{
    /// <summary>More differences than this would push what was not tested off the first screen.</summary>
    private const int MostFindings = 3;

    /// <param name="results">The most urgent first.</param>
    public static void Write(Html html, List<ConvolutionTestResult> results)
    {
        var untested = UntestedItem.Union(results.Select(result => result.NotTested));
        bool oneHypothesis = results.TrueForAll(result => result.Hypothesis == results[0].Hypothesis);
        bool oneMethod = results.TrueForAll(result => result.Method == results[0].Method);
        int different = results.Count(result => result.Rejected);
        html.Add($"<h2>Summary</h2><p class=\"lead\">{Lead(results, untested.Length)}</p>");
        if (different > 0)
        {
            html.Add($"<ul class=\"findings\">");
            for (int i = 0; i < Math.Min(different, MostFindings); i++)
                html.Add($"<li><strong>{Link(i)}</strong>: {results[i].Verdict}</li>");
            if (different > MostFindings)
                html.Add($"<li>The table has {TextFormat.Count(different - MostFindings)} more.</li>");
            html.Add($"</ul>");
        }
        if (untested.Length > 0)
        {
            html.Add($"<div class=\"warning\"><h3>Not tested</h3><ul class=\"untested\">");
            foreach (var item in untested)
                html.Add($"<li><strong>{item.Name}</strong>: {item.Reason}</li>");
            html.Add($"</ul></div>");
        }

        bool grouped = results.Exists(result => result.Group is not null),
            adjusted = results.Exists(result => result.AdjustedPValue != result.PValue);
        html.Add(
            $"<p>{(oneHypothesis && grouped ? Markup.Of($"Hypothesis: <strong>{results[0].Hypothesis}</strong>, where ~ means “has the same distribution as”. ") : default)}{Coverage(results)}</p>"
        );
        html.Add($"<div class=\"overview\">");
        html.Table(
            [
                grouped && oneHypothesis ? "Group" : "Hypothesis",
                "Verdict",
                "Mean difference#",
                "Gap#",
                "Observations#",
                adjusted ? "Adjusted p#" : "p#",
            ],
            results.Select(
                (result, i) =>
                    new object?[]
                    {
                        Link(i),
                        Badge(result),
                        result.Data.Test == TestKind.SubIndependence
                            ? ""
                            : WithInterval(
                                Amount(result.MeanDifference),
                                result.Data.Size?.MeanInterval is var (lower, upper)
                                    ? $"{Amount(lower)} to {Amount(upper)}"
                                    : null
                            ),
                        result.Gap is { } gap
                            ? WithInterval(
                                TextFormat.Percent(gap),
                                $"up to {TextFormat.Percent(result.GapUpper!.Value)}"
                            )
                            : "",
                        TextFormat.Count(result.Data.Observations),
                        result.AdjustedPValue < 1e-300 ? "< 1e-300" : TextFormat.Number(result.AdjustedPValue, 2),
                    }
            )
        );
        html.Add(
            $"</div><p class=\"note\">The mean difference is the left side less the right, in the data’s units. The gap is the most by which the sides’ shares below any threshold differ. A small p means that chance alone would seldom give such data.</p>"
        );

        Markup Link(int i) =>
            Markup.Of(
                $"<a href=\"#test-{i}\">{(oneHypothesis ? results[i].Group ?? results[i].Hypothesis : Heading(results[i]))}</a>{(oneMethod ? "" : $" ({results[i].Method})")}"
            );
    }

    public static string Heading(ConvolutionTestResult result) =>
        result.Group is null ? result.Hypothesis : $"{result.Group}: {result.Hypothesis}";

    public static Markup Badge(ConvolutionTestResult result) =>
        Markup.Of(
            $"<span class=\"{(result.Rejected ? "rejected" : result.Data.Conclusion is Conclusion.TooFewData or Conclusion.Inconclusive ? "open" : "kept")}\">{Wording.Headline(result.Data)}</span>"
        );

    public static Markup WithInterval(string value, string? interval) =>
        interval is null ? Markup.Of($"{value}") : Markup.Of($"{value} <small>({interval})</small>");

    private static string Amount(double value) => TextFormat.Number(Math.Round(value, 12), 3);

    private static string Lead(List<ConvolutionTestResult> results, int untested)
    {
        int different = Count(Conclusion.Different),
            tooFew = Count(Conclusion.TooFewData),
            open = Count(Conclusion.Inconclusive),
            tested = results.Count - tooFew;
        string?[] sentences =
        [
            tested == 0 ? null
            : results.Count == 1
                ? (
                    different == 1 ? "The test shows a difference."
                    : open == 1 ? null
                    : Count(Conclusion.Equivalent) == 1 ? "The sides agree within the tolerance."
                    : "The test found no difference."
                )
            : $"{(different == 0 ? "None" : TextFormat.Count(different))} of {TextFormat.Counted(tested, "test")} {(different <= 1 ? "shows" : "show")} a difference.",
            untested == 0
                ? null
                : $"{TextFormat.Count(untested)} {(untested == 1 ? "group or file was" : "groups or files were")} not tested.",
            tooFew == 0 ? null : $"{TextFormat.Counted(tooFew, "test")} had too few data to tell.",
            open == 0 ? null : $"{TextFormat.Counted(open, "test")} {(open == 1 ? "is" : "are")} inconclusive.",
        ];
        string lead = string.Join(" ", sentences.OfType<string>());
        return different == 0 && untested + tooFew + open > 0 ? $"This is not an all-clear. {lead}" : lead;

        int Count(Conclusion conclusion) => results.Count(result => result.Data.Conclusion == conclusion);
    }

    private static string Coverage(List<ConvolutionTestResult> results)
    {
        // Several methods test the same observations.
        double observations = results
            .GroupBy(result => (result.Group, result.Hypothesis))
            .Sum(same => same.First().Data.Observations);
        var times = results.SelectMany(result => result.Timeline ?? Enumerable.Empty<TimelineEntry>()).ToList();
        string period =
            times.Count == 0
                ? ""
                : $", from {TextFormat.Time(times.Min(entry => entry.From))} to {TextFormat.Time(times.Max(entry => entry.To))} UTC";
        return $"The data are {TextFormat.Count(observations)} observations{period}.";
    }
}

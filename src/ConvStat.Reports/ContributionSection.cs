namespace ConvStat.Reports;

/// <summary>What each stage adds, as a bar for its mean and a number for each percentile.</summary>
internal static class ContributionSection
{
    /// <summary>For the contributions that belong to no test in the report.</summary>
    public static void Write(Html html, List<StageContribution> contributions, ReportOptions options)
    {
        if (contributions.Count == 0)
            return;
        html.Add($"<section id=\"contributions\"><h2>Contributions</h2>");
        foreach (
            var group in contributions
                .GroupBy(each => (each.Group, each.HasBaseline))
                .OrderByDescending(same => same.Max(each => each.MeanContribution))
        )
        {
            var most = group.OrderByDescending(each => Math.Abs(each.MeanContribution)).First();
            if (group.Key.Group is not null)
                html.Add($"<h3>{group.Key.Group}</h3>");
            html.Add(
                $"<p class=\"lead\">{most.Stage} {(most.HasBaseline ? "has changed the most" : "adds the most")}: {options.With(ReportOptions.Signed(most.MeanContribution))} on average.</p>"
            );
            Bars(html, [.. group], options);
        }
        html.Add($"</section>");
    }

    /// <summary>The bars are HTML, since their labels are users' text.</summary>
    /// <param name="result">The change that the stages are to explain. A full bar is all of it.</param>
    public static void Bars(
        Html html,
        List<StageContribution> contributions,
        ReportOptions options,
        ConvolutionTestResult? result = null
    )
    {
        var stages = contributions.GroupBy(each => each.Stage).ToList();
        double[] percents = [.. contributions.Select(each => each.Percent).Distinct()];
        bool isOfEpisode = result?.Episode is not null && (result.Data.IsFromCheck || options.Check is not null);
        double[] ends =
        [
            0,
            isOfEpisode ? result!.Data.Excess : result?.MeanDifference ?? 0,
            .. contributions.Select(each => each.MeanContribution),
        ];
        double least = ends.Min(),
            range = Math.Max(1e-300, ends.Max() - least);
        html.Add($"<div class=\"contributions\">");
        html.Table(
            [
                "Stage",
                contributions[0].HasBaseline ? "Change in the mean" : "Mean",
                " #",
                .. percents.Select(percent => $"{TextFormat.Ordinal(percent)}#"),
            ],
            stages.Select(
                object?[] (stage) =>
                    [
                        stage.Key,
                        Bar(stage.First()),
                        options.With(ReportOptions.Signed(stage.First().MeanContribution)),
                        .. percents.Select(percent =>
                            (object)Estimate(stage.FirstOrDefault(each => each.Percent == percent))
                        ),
                    ]
            )
        );
        html.Add(
            $"</div><p class=\"note\">What each stage {(contributions[0].HasBaseline ? "has added since the baseline" : "adds")}, {(isOfEpisode ? result!.Episode!.When : "over the whole period")}, to the mean and to each percentile of the stages’ sum, with 95% intervals.{(result is null ? "" : " A full bar is the whole change.")}</p>"
        );

        Markup Bar(StageContribution each) =>
            Markup.Of(
                $"<div class=\"track\"><div class=\"bar {(!each.HasBaseline ? "" : each.MeanContribution > 0 ? "up" : "down")}\" style=\"margin-left:{Math.Round(100 * (Math.Min(0, each.MeanContribution) - least) / range, 1)}%;width:{Math.Round(100 * Math.Abs(each.MeanContribution) / range, 1)}%\"></div></div>"
            );

        Markup Estimate(StageContribution? each) =>
            each is null
                ? default
                : TestSummary.WithInterval(
                    options.With(ReportOptions.Signed((double)each.Contribution)),
                    each.Lower is null ? "unbounded" : $"{TextFormat.Of(each.Lower)} to {TextFormat.Of(each.Upper)}"
                );
    }
}

namespace ConvStat.Reports;

/// <summary>The whole page: one file, with no script and nothing to fetch.</summary>
internal static class Report
{
    /// <summary>A section draws no more charts than this, so that a page of a thousand groups stays light.</summary>
    public const int MostCharts = 50;

    public static string Render(IReadOnlyList<object> results, ReportOptions options, JobControl control)
    {
        using var styles = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream("report.css")!);
        var html = new Html();
        html.Add(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{options.Title}</title>
            <style>{new Markup(styles.ReadToEnd())}</style>
            </head>
            <body><main>
            <h1>{options.Title}</h1>
            """
        );
        foreach (var check in results.OfType<ConvolutionCheckResult>())
            new CheckSection(html, check, options with { Check = check }).Write(control);
        var (tests, contributions) = (
            results.OfType<ConvolutionTestResult>().ToList(),
            results.OfType<StageContribution>().ToList()
        );
        var shown = TestSection.Write(html, tests, contributions, options, control);
        ContributionSection.Write(html, contributions.FindAll(each => !shown.Contains(each)), options);
        ChangePointSection.Write(html, [.. results.OfType<ChangePoint>()], options, control);
        RankSection.Write(html, [.. results.OfType<CovarianceRankResult>()], control);
        PowerSection.Write(html, [.. results.OfType<PowerResult>()], control);
        PowerSection.WriteSizes(html, [.. results.OfType<SampleSizeResult>()]);
        string written = DateTimeOffset.Now.ToString(
            "yyyy-MM-dd HH:mm zzz",
            System.Globalization.CultureInfo.InvariantCulture
        );
        html.Add(
            $"</main><footer>Written on {written} by ConvStat {typeof(Report).Assembly.GetName().Version!.ToString(3)}.</footer></body></html>"
        );
        return html.ToString();
    }
}

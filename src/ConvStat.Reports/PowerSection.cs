using ConvStat.Numerics;
using OxyPlot.Axes;

namespace ConvStat.Reports;

/// <summary>Simulated rejection rates, as curves over whatever varies, and the sample sizes that were found.</summary>
internal static class PowerSection
{
    /// <summary>Scenarios that lie on no curve are drawn side by side, this many to a panel.</summary>
    private const int ScenariosPerPanel = 12;

    public static void Write(Html html, List<PowerResult> results, JobControl control)
    {
        if (results.Count == 0)
            return;
        var styles = results
            .Select(PowerAxis.Series)
            .Distinct()
            .Select((name, i) => (name, SeriesStyle: new SeriesStyle(i)))
            .ToDictionary(entry => entry.name, entry => entry.SeriesStyle);
        html.Add(
            $"<section id=\"power\"><h2>Power</h2><p class=\"lead\">{PowerConclusion.Of(results)}</p><p>How often each method rejects: its power where the null hypothesis is false, and its false alarms where it is true. Bands and whiskers are 95% intervals. The level line is alpha: 5%, unless a panel says otherwise. The dashed line is 80% power, the usual aim.</p>"
        );

        // Scenarios of one name usually make a curve. Those that do not may make one together.
        var rest = new List<PowerResult>();
        foreach (var named in results.GroupBy(result => result.Name))
        {
            if (PowerAxis.Choose([.. named]) is { } axis)
                Curves(html, named.Key, [.. named], axis, styles, control);
            else
                rest.AddRange(named);
        }
        if (rest.Count > 0 && PowerAxis.Choose(rest) is { } shared)
            Curves(
                html,
                TextFormat.List(rest.Select(result => result.Name).Distinct(), 6),
                rest,
                shared,
                styles,
                control
            );
        else if (rest.Count > 0)
            SideBySide(html, rest, styles, control);

        html.Add(
            $"<details class=\"result\"{new Markup(results.Count <= 40 ? " open" : "")}><summary><h3>All {TextFormat.Count(results.Count)} rates</h3></summary>"
        );
        html.Table(
            ["Scenario", "Test", "Method", "Measures", "Rate#", "95% interval#", "Replicates#", "Seed#"],
            results.Select(result =>
                new object?[]
                {
                    PowerAxis.Scenario(result),
                    result.Test,
                    PowerAxis.Series(result),
                    result.NullIsTrue ? "false alarms" : "power",
                    TextFormat.Percent(result.RejectionRate),
                    Interval(result.Lower, result.Upper),
                    result.Replicates == 0 ? "exact" : TextFormat.Count(result.Replicates),
                    result.Seed,
                }
            )
        );
        html.Add($"</details></section>");
    }

    public static void WriteSizes(Html html, List<SampleSizeResult> results)
    {
        if (results.Count == 0)
            return;
        html.Add($"<section id=\"sizes\"><h2>Sample sizes</h2><p class=\"lead\">{PowerConclusion.Of(results)}</p>");
        html.Table(
            ["Scenario", "Test", "Method", "Left sizes#", "Right sizes#", "Power#", "95% interval#"],
            results.Select(result =>
                new object?[]
                {
                    result.Rho is null
                        ? result.Name
                        : $"{result.Name}; p = {TextFormat.Of(result.P)}, q = {TextFormat.Of(result.Q)}, rho = {TextFormat.Of(result.Rho)}",
                    result.Test,
                    $"{result.Method} {TextFormat.Of(result.Rank)}",
                    result.LeftSize,
                    result.RightSize,
                    TextFormat.Percent(result.Power),
                    Interval(result.Lower, result.Upper),
                }
            )
        );
        html.Add($"</section>");
    }

    private static string Interval(double lower, double upper) =>
        $"{TextFormat.Percent(lower)} to {TextFormat.Percent(upper)}";

    private static Axis Rates(IEnumerable<PowerResult> panel) =>
        Chart.Shares(
            "Rejected",
            Math.Min(
                1.03,
                1.15
                    * panel.Max(result =>
                        Math.Max(result.Upper, result.NullIsTrue ? result.Alpha : PowerConclusion.UsualPower)
                    )
            )
        );

    private static Markup Legend(IEnumerable<PowerResult> results, Func<string, Markup> key) =>
        Html.Legend(results.Select(PowerAxis.Series).Distinct().Select(name => (name, key(name))));

    private static void Curves(
        Html html,
        string name,
        List<PowerResult> results,
        PowerAxis axis,
        Dictionary<string, SeriesStyle> styles,
        JobControl control
    )
    {
        html.Add($"<h3>{name}</h3>{Legend(results, series => styles[series].MarkedLineKey)}<div class=\"panels\">");
        foreach (var panel in results.GroupBy(axis.Panel))
        {
            control.Check();
            double[] xs = [.. panel.Select(result => axis.Position(result)!.Value).Distinct().OrderBy(x => x)];
            bool logarithmic = axis.IsSize && xs[^1] >= 20 * xs[0];
            Axis horizontal = logarithmic ? new LogarithmicAxis() : new LinearAxis();
            (horizontal.Title, horizontal.MinimumPadding, horizontal.MaximumPadding, horizontal.MinimumMajorStep) = (
                axis.Title,
                0.02,
                0.02,
                axis.IsSize ? 1 : 0
            );
            var chart = new Chart(horizontal, Rates(panel));
            chart.Level(panel.First().Alpha);

            // A line does not bridge a stretch that was not simulated.
            double[] gaps = [.. xs.Skip(1).Select((x, i) => x - xs[i]).OrderBy(gap => gap)];
            double widest = axis.IsSize || gaps.Length < 8 ? double.MaxValue : 10 * gaps[gaps.Length / 2];
            foreach (
                var curve in panel.GroupBy(result =>
                    (Series: PowerAxis.Series(result), Stretch: Stretch(axis.Position(result)!.Value))
                )
            )
                chart.Curve(
                    styles[curve.Key.Series],
                    [
                        .. curve
                            .Select(r => (X: axis.Position(r)!.Value, r.RejectionRate, r.Lower, r.Upper))
                            .OrderBy(point => point.X),
                    ]
                );
            if (panel.All(result => result.NullIsTrue))
                html.Panel(chart, panel.Key + " (false alarms)");
            else
                html.Panel(chart, panel.Key, MarkUsualPower(chart, panel, axis, logarithmic));

            int Stretch(double x) =>
                Enumerable.Range(1, xs.Length - 1).Count(i => xs[i] <= x && xs[i] - xs[i - 1] > widest);
        }
        html.Add($"</div>");
    }

    /// <summary>Draws the usual aim, and where each curve over sample sizes first reaches it.</summary>
    /// <returns>Those sizes in words.</returns>
    private static string? MarkUsualPower(Chart chart, IEnumerable<PowerResult> panel, PowerAxis axis, bool logarithmic)
    {
        chart.Guide(PowerConclusion.UsualPower);
        if (!axis.IsSize)
            return null;
        var sentences = new List<string>();
        foreach (var series in panel.GroupBy(PowerAxis.Series))
        {
            var curve = series
                .Select(result => (X: axis.Position(result)!.Value, Y: result.RejectionRate))
                .OrderBy(point => point.X)
                .ToList();
            int after = curve.FindIndex(point => point.Y >= PowerConclusion.UsualPower);
            if (after <= 0)
            {
                sentences.Add(
                    after < 0
                        ? $"{series.Key} stays below 80%."
                        : $"{series.Key} has 80% already at {TextFormat.Count(curve[0].X)}."
                );
                continue;
            }
            var (low, high) = (curve[after - 1], curve[after]);
            double share = (PowerConclusion.UsualPower - low.Y) / (high.Y - low.Y),
                size = logarithmic ? low.X * Math.Pow(high.X / low.X, share) : low.X + share * (high.X - low.X);
            chart.Guide(PowerConclusion.UsualPower, upAt: size);
            sentences.Add($"{series.Key} reaches 80% at about {TextFormat.Count(Decimals.ToDigits(size, 2))}.");
        }
        return string.Join(" ", sentences);
    }

    private static void SideBySide(
        Html html,
        List<PowerResult> results,
        Dictionary<string, SeriesStyle> styles,
        JobControl control
    )
    {
        // Designs can share a name and sizes, so a repeat of the same test begins another scenario.
        var numbered = results
            .Select((result, order) => (Result: result, Order: order))
            .GroupBy(entry =>
                (PowerAxis.Scenario(entry.Result), PowerAxis.Join(entry.Result), PowerAxis.Series(entry.Result))
            )
            .SelectMany(same =>
                same.Select((entry, repeat) => (entry.Result, entry.Order, Scenario: (Text: same.Key.Item1, repeat)))
            )
            .OrderBy(entry => entry.Order)
            .GroupBy(entry => entry.Scenario, entry => entry.Result)
            .ToList();
        html.Add(
            $"<h3>By scenario</h3><ol>{Markup.Join(numbered.Select(scenario => Markup.Of($"<li>{scenario.Key.Text}</li>")))}</ol>"
        );
        html.Add($"{Legend(results, series => styles[series].MarkerKey)}<div class=\"panels\">");
        var points = numbered.SelectMany(
            (scenario, index) => scenario.Select(result => (Result: result, Index: index))
        );
        foreach (
            var panel in points.GroupBy(point =>
                (First: point.Index / ScenariosPerPanel * ScenariosPerPanel, Title: PowerAxis.Join(point.Result))
            )
        )
        {
            control.Check();
            int first = panel.Key.First;
            string[] labels =
            [
                .. Enumerable
                    .Range(first + 1, Math.Min(ScenariosPerPanel, numbered.Count - first))
                    .Select(number => TextFormat.Of(number)),
            ];
            var chart = new Chart(Chart.Items("Scenario", labels), Rates(panel.Select(point => point.Result)));
            chart.Level(panel.First().Result.Alpha);
            chart.Guide(PowerConclusion.UsualPower);
            var series = panel.GroupBy(point => PowerAxis.Series(point.Result)).ToList();
            for (int s = 0; s < series.Count; s++)
            {
                double shift = 0.6 * ((s + 0.5) / series.Count - 0.5) - first;
                chart.Whiskers(
                    styles[series[s].Key].Colour,
                    series[s].Select(point => (point.Index + shift, point.Result.Lower, point.Result.Upper))
                );
                chart.Dots(
                    styles[series[s].Key],
                    series[s].Select(point => (point.Index + shift, point.Result.RejectionRate))
                );
            }
            html.Panel(chart, panel.Key.Title);
        }
        html.Add($"</div>");
    }
}

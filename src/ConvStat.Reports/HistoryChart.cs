namespace ConvStat.Reports;

/// <summary>A group's past runs as small bars, each as high as its change against the baseline.</summary>
internal static class HistoryChart
{
    private const int Step = 5,
        Zero = 18,
        Height = 26;

    /// <summary>A bar reaches its full height at this factor. The scale is logarithmic, and the same for every group.</summary>
    private const double FullFactor = 4;

    public static Markup Of(ConvolutionCheckGroup row) =>
        row.History.Count == 0
            ? default
            : Markup.Of(
                $"<svg class=\"history\" width=\"{Step * PastRun.MostKept}\" height=\"{Height}\" role=\"img\" aria-label=\"{TextFormat.Counted(row.History.Count, "run")}\"><path d=\"M0 {Zero}h{Step * PastRun.MostKept}\"/>{Markup.Join(row.History.Select(Bar))}</svg>"
            );

    private static Markup Bar(PastRun run, int place)
    {
        double level = Math.Log(Math.Max(1e-9, 1 + (run.ChangePercent ?? 0) / 100)) / Math.Log(FullFactor);
        int rise = (int)Math.Round(Math.Max(Zero - Height + 1, Math.Min(1, level) * (Zero - 1)));
        string style =
            run.Status <= GroupStatus.MissingTime ? "bad"
            : run.Status <= GroupStatus.Suspect ? "odd"
            : "fine";
        return Markup.Of(
            $"<rect class=\"{style}\" x=\"{Step * place}\" y=\"{Zero - 1 - Math.Max(0, rise)}\" width=\"{Step - 1}\" height=\"{Math.Abs(rise) + 2}\"/>"
        );
    }
}

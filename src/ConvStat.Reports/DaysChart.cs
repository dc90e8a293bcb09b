using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Reports;

/// <summary>A group's remembered days, with its finding marked. It is plain SVG, since a page may hold a thousand.</summary>
internal static class DaysChart
{
    private const int Left = 64,
        Width = 420,
        Top = 8,
        Height = 64;

    public static Markup Of(ConvolutionCheckGroup row)
    {
        if (row.Scan is not { } scan)
            return default;
        var days = scan.Values.ToList();
        var (start, end) = (days.Min(each => each.Day.From), days.Max(each => each.Day.To) + 1);
        var (least, most) = (Math.Min(0, days.Min(each => each.Value)), days.Max(each => each.Value));
        (long From, long To)[] marks =
        [
            .. row.Marked is { } marked ? [marked] : ((long, long)[])[],
            .. days.Where(each => each.Day.IsFinding && !(each.Day.To >= row.Marked?.From))
                .Select(each => (each.Day.From, each.Day.To)),
        ];
        string what = scan.Scale.IsShare ? "share of failures" : "typical value";
        return Markup.Of(
            $"<figure class=\"days\"><svg viewBox=\"0 0 {Left + Width + 6} {Top + Height + 18}\" role=\"img\" aria-label=\"Each day's {what}\">{Markup.Join(marks.Select(Mark))}<path class=\"axis\" d=\"M{Left} {Top}v{Height}h{Width}\"/>{Line("before", days.Take(scan.Baseline.Count))}{Line("since", days.Skip(scan.Baseline.Count))}{Label(Left - 5, Top + 8, "end", Amount(most))}{Label(Left - 5, Top + Height, "end", Amount(least))}{Label(Left, Top + Height + 14, "start", Date(start))}{Label(Left + Width, Top + Height + 14, "end", Date(end - 1))}</svg><figcaption>Each day's {what}. The baseline is grey{(marks.Length > 0 ? ", and findings are shaded" : "")}.</figcaption></figure>"
        );

        double X(long time) =>
            Math.Round(Left + Width * Math.Max(0, Math.Min(1, (double)(time - start) / (end - start))), 1);
        double Y(double value) => Math.Round(Top + Height * (most > least ? (most - value) / (most - least) : 1), 1);
        string Amount(double value) =>
            scan.Scale.IsShare ? TextFormat.Percent(value) : TimeUnits.Readable(value, row.Unit);
        string Date(long time) => end - start > 3 * UnixTime.Day ? TextFormat.Time(time)[..10] : TextFormat.Time(time);
        Markup Mark((long From, long To) range) =>
            Markup.Of(
                $"<rect x=\"{X(range.From)}\" y=\"{Top}\" width=\"{Math.Max(2, Math.Round(X(range.To) - X(range.From), 1))}\" height=\"{Height}\"/>"
            );
        Markup Line(string style, IEnumerable<(Day Day, double Value)> some) =>
            Markup.Of(
                $"<path class=\"{style}\" d=\"{Markup.Join(some.Select((each, i) => Markup.Of($"{(i == 0 ? "M" : "L")}{X(each.Day.From)} {Y(each.Value)}H{X(each.Day.To)}")))}\"/>"
            );
        static Markup Label(int x, int y, string anchor, string text) =>
            Markup.Of($"<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{text}</text>");
    }
}

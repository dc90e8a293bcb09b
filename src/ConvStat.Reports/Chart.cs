using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ConvStat.Reports;

/// <summary>An OxyPlot chart that ends up as inline SVG. Of users' text only the unit goes into it, which the library escapes.</summary>
internal sealed class Chart
{
    private const int Width = 420;
    private const int Height = 270;

    private static readonly OxyColor Ink = OxyColor.Parse("#333333");

    private readonly PlotModel model = new()
    {
        DefaultFont = "Arial",
        DefaultFontSize = 12,
        Culture = CultureInfo.InvariantCulture,
        TextColor = Ink,
        PlotAreaBorderColor = OxyColor.Parse("#999999"),
        PlotAreaBorderThickness = new(1, 0, 0, 1),
        Padding = new(6, 10, 24, 6),
    };

    public Chart(Axis x, Axis y)
    {
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        (y.MajorGridlineStyle, y.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E8E8E8"));
        foreach (var axis in new[] { x, y })
        {
            (axis.AxisTitleDistance, axis.MinorTickSize, axis.TicklineColor) = (
                axis == x ? 10 : 20,
                0,
                OxyColor.Parse("#999999")
            );
            axis.IntervalLength = axis == x ? (axis is DateTimeAxis ? 75 : 55) : 35;
            model.Axes.Add(axis);
        }
    }

    /// <summary>An axis of items numbered from 0, with as many of their labels as fit.</summary>
    public static Axis Items(string title, IReadOnlyList<string> labels) =>
        new LinearAxis
        {
            Title = title,
            Minimum = -0.6,
            Maximum = labels.Count - 0.4,
            MajorStep = Math.Max(
                1,
                Math.Ceiling(labels.Count * (labels.Max(label => label.Length) * 7.0 + 10) / (Width - 90))
            ),
            MinorStep = Math.Max(1, labels.Count),
            LabelFormatter = position => labels.ElementAtOrDefault((int)Math.Round(position)) ?? "",
        };

    /// <summary>An axis in the data's units, which leaves room for its longest label.</summary>
    public static Axis Amounts(string title, double least, double most, bool logarithmic = false)
    {
        double margin = most > least ? 0.02 * (most - least) : Math.Max(1, 0.05 * Math.Abs(most));
        Axis axis = logarithmic
            ? new LogarithmicAxis { Minimum = least / 1.1, Maximum = most * 1.1 }
            : new LinearAxis { Minimum = least - margin, Maximum = most + margin };
        (axis.Title, axis.LabelFormatter) = (title, value => TextFormat.Number(value, 6));
        return axis;
    }

    public static Axis Times(DateTime from, DateTime to) =>
        new DateTimeAxis
        {
            Title = $"UTC, from {TextFormat.Time(from)}",
            Minimum = DateTimeAxis.ToDouble(from),
            Maximum = DateTimeAxis.ToDouble(to),
            StringFormat = (to - from).TotalDays switch
            {
                > 500 => "yyyy-MM",
                > 4 => "MMM d",
                > 1 => "ddd HH:mm",
                > 0.005 => "HH:mm",
                _ => "HH:mm:ss",
            },
        };

    public static Axis Shares(string title, double most) =>
        new LinearAxis
        {
            Title = title,
            Minimum = 0,
            Maximum = most,
            LabelFormatter = share => TextFormat.Percent(Math.Round(share, 12)),
        };

    public void Bars(SeriesStyle style, IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries { FillColor = style.Colour, StrokeThickness = 0 };
        foreach (var (from, to, height) in bars)
            series.Items.Add(new(from, 0, to, height));
        model.Series.Add(series);
    }

    public void Whiskers(OxyColor? colour, IEnumerable<(double X, double Low, double High)> whiskers)
    {
        var series = new LineSeries
        {
            Color = colour ?? Ink,
            StrokeThickness = 1.2,
            MinimumSegmentLength = 0.1,
        };
        foreach (var (x, low, high) in whiskers.Where(whisker => whisker.High > whisker.Low))
            series.Points.AddRange([new(x, low), new(x, high), DataPoint.Undefined]);
        model.Series.Add(series);
    }

    /// <summary>A line, with its interval as a band behind it.</summary>
    public void Curve(SeriesStyle style, IReadOnlyList<(double X, double Y, double Low, double High)> points)
    {
        var band = new AreaSeries
        {
            Fill = OxyColor.FromAColor(60, style.Colour),
            Color = OxyColors.Transparent,
            StrokeThickness = 0,
        };
        band.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Low)));
        band.Points2.AddRange(points.Select(point => new DataPoint(point.X, point.High)));
        var line = new LineSeries
        {
            Color = style.Colour,
            StrokeThickness = 1.5,
            Dashes = style.Dashes,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Insert(0, band);
        model.Series.Add(line);
        Dots(style, points.Where((_, i) => i % (1 + points.Count / 10) == 0).Select(point => (point.X, point.Y)), 3);
    }

    /// <summary>A plain line, with a gap wherever a point is null.</summary>
    public void Line(SeriesStyle style, IEnumerable<(double X, double? Y)> points)
    {
        var line = new LineSeries
        {
            Color = style.Colour,
            StrokeThickness = 1.8,
            Dashes = style.Dashes,
            MinimumSegmentLength = 0.5,
        };
        line.Points.AddRange(
            points.Select(point => point.Y is { } y ? new DataPoint(point.X, y) : DataPoint.Undefined)
        );
        model.Series.Add(line);
    }

    /// <summary>Shades the area between two lines, behind everything else.</summary>
    public void Band(IEnumerable<(double X, double Y)> first, IEnumerable<(double X, double Y)> second)
    {
        var band = new AreaSeries
        {
            Fill = OxyColor.Parse(SeriesStyle.AllowanceFill),
            Color = OxyColors.Transparent,
            StrokeThickness = 0,
        };
        band.Points.AddRange(first.Select(point => new DataPoint(point.X, point.Y)));
        band.Points2.AddRange(second.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Insert(0, band);
    }

    /// <summary>Shades a stretch of the horizontal axis.</summary>
    public void Shade(double from, double to) =>
        model.Annotations.Add(
            new RectangleAnnotation
            {
                MinimumX = from,
                MaximumX = to,
                Fill = OxyColor.Parse(SeriesStyle.EpisodeFill),
                Layer = AnnotationLayer.BelowAxes,
            }
        );

    /// <summary>A dashed line across the chart, or up it to a height.</summary>
    public void Guide(double y, double? upAt = null) =>
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = upAt is null ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
                X = upAt ?? 0,
                Y = y,
                MaximumY = upAt is null ? double.MaxValue : y,
                Color = Ink,
                LineStyle = LineStyle.Dash,
                StrokeThickness = 1,
                Layer = AnnotationLayer.AboveSeries,
            }
        );

    public void Dots(SeriesStyle style, IEnumerable<(double X, double Y)> dots, double size = 4)
    {
        var series = new ScatterSeries
        {
            MarkerType = style.Marker,
            MarkerFill = style.Colour,
            MarkerSize = size,
        };
        series.Points.AddRange(dots.Select(dot => new ScatterPoint(dot.X, dot.Y)));
        model.Series.Add(series);
    }

    public void Level(double y) =>
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Horizontal,
                Y = y,
                Color = Ink,
                LineStyle = LineStyle.Solid,
                StrokeThickness = 1,
                Layer = AnnotationLayer.BelowSeries,
            }
        );

    /// <param name="id">Unique in the page, since every chart numbers its clip paths from the same start.</param>
    public Markup ToSvg(string id, string description)
    {
        string svg = new SvgExporter
        {
            Width = Width,
            Height = Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        }.ExportToString(model);
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        body = Regex.Replace(body, "(?<=id=\"|url\\(#)(?=clipPath)", id + "-");
        body = Regex.Replace(body, @"(?<=>)\s+(?=<)", "");
        return Markup.Of(
            $"<svg class=\"chart\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"{description}\">{new Markup(body)}"
        );
    }
}

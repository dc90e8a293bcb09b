using OxyPlot;

namespace ConvStat.Reports;

/// <summary>
/// How a series is drawn. The colours are Okabe and Ito's, which colour-blind readers can tell apart, and each has its
/// own dashes and marker for print.
/// </summary>
internal sealed class SeriesStyle(int index)
{
    public const string AllowanceFill = "#D3D9D6",
        EpisodeFill = "#FBE3D5";

    private static readonly string[] Colours =
    [
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#D55E00",
        "#CC79A7",
        "#56B4E9",
        "#000000",
    ];
    private static readonly double[]?[] Patterns = [null, [4, 2], [1, 1.5], [6, 2, 1, 2], [9, 3]];

    private static readonly (MarkerType Type, string Path)[] Markers =
    [
        (MarkerType.Circle, "M11 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0"),
        (MarkerType.Square, "M11.5 2.5h7v7h-7z"),
        (MarkerType.Triangle, "M15 1.5l4.5 8h-9z"),
        (MarkerType.Diamond, "M15 1l5 5l-5 5l-5-5z"),
    ];

    public OxyColor Colour => OxyColor.Parse(Hex);

    public double[]? Dashes => Patterns[index % Patterns.Length];

    public MarkerType Marker => Markers[index % Markers.Length].Type;

    public Markup BarKey => AreaKey(Hex);

    public Markup MarkerKey => Key(MarkerShape);

    public Markup LineKey => Key(Stroke);

    public Markup MarkedLineKey => Key(Markup.Join([Stroke, MarkerShape]));

    private Markup Stroke =>
        Markup.Of(
            $"<path d=\"M0 6h30\" stroke=\"{Hex}\" stroke-width=\"2\" stroke-dasharray=\"{string.Join(" ", (Dashes ?? []).Select(d => TextFormat.Of(1.5 * d)))}\"/>"
        );

    private string Hex => Colours[index % Colours.Length];

    private Markup MarkerShape => Markup.Of($"<path d=\"{Markers[index % Markers.Length].Path}\" fill=\"{Hex}\"/>");

    public static Markup AreaKey(string fill) => Key(Markup.Of($"<path d=\"M8 0h14v12h-14z\" fill=\"{fill}\"/>"));

    private static Markup Key(Markup shape) =>
        Markup.Of($"<svg class=\"key\" width=\"30\" height=\"12\" aria-hidden=\"true\">{shape}</svg>");
}

using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Reports;

/// <summary>What only a scheduled check can tell its report.</summary>
/// <param name="AcceptCommands">By the name of each group that has something to accept.</param>
internal sealed record CheckNotes(
    string Summary,
    IReadOnlyList<UntestedItem> NotTested,
    IReadOnlyDictionary<string, string> AcceptCommands
);

/// <summary>How a report names things.</summary>
internal sealed record ReportOptions(string Title, string? Unit)
{
    public CheckNotes? Check { get; init; }

    /// <summary>A number's text with the unit after it.</summary>
    public string With(string number) => Unit is null ? number : $"{number} {Unit}";

    /// <summary>A difference, always with its sign.</summary>
    public static string Signed(double value) =>
        (Math.Round(value, 12) is var rounded && rounded > 0 ? "+" : "") + TextFormat.Number(rounded, 3);

    /// <summary>The title of an axis in the data's units.</summary>
    public string Axis(string title) =>
        Unit is null ? title : $"{title} ({Regex.Replace(Unit, @"[\p{Cc}\p{Cs}\p{Cn}]", " ")})";

    /// <summary>Whether higher is slower. Without a unit to tell, widely spread values are taken for times, and a few for counts.</summary>
    public bool AreTimes(ConvolutionTestResult result) =>
        Unit is null ? Check is not null || TestCharts.IsWide(result) : DurationText.Read($"1{Unit}".AsSpan()).IsNumber;
}

using System.Text.RegularExpressions;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Reports;

/// <summary>How a report names things.</summary>
internal sealed record ReportOptions(string Title, string? Unit)
{
    /// <summary>The run of a scheduled check that the results come from, if they do.</summary>
    public ConvolutionCheckResult? Check { get; init; }

    /// <summary>The options for one result. Its own unit, where it has one, is the unit of its numbers.</summary>
    public ReportOptions For(ConvolutionTestResult result) =>
        result.Unit is null ? this : this with { Unit = result.Unit };

    /// <summary>A number's text with the unit after it.</summary>
    public string With(string number) => Unit is null ? number : $"{number} {Unit}";

    /// <summary>A difference, always with its sign.</summary>
    public static string Signed(double value) =>
        (Math.Round(value, 12) is var rounded && rounded > 0 ? "+" : "") + TextFormat.Number(rounded, 3);

    /// <summary>The title of an axis in the data's units.</summary>
    public string Axis(string title) =>
        Unit is null ? title : $"{title} ({Regex.Replace(Unit, @"[\p{Cc}\p{Cs}\p{Cn}]", " ")})";

    /// <summary>Whether the values are known to be times, so that higher is slower.</summary>
    public bool AreTimes(ConvolutionTestResult result) =>
        result.Data.AreTimes
        || (Check is not null && For(result).Unit is null && result.Data.Direction != Direction.Lower)
        || TimeUnits.InMilliseconds(For(result).Unit) is not null;
}

using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>A look at every column of the first rows, so that a message can name the one that the user needs.</summary>
internal sealed class ColumnSurvey(RowOptions options)
{
    private const int MostFields = 1000;

    private static readonly Regex TimeLike = new(
        "time|date|stamp|^ts$|^t$|when|created",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private readonly HashSet<string> wanted = new(
        options.NameProperty is null ? options.Wanted ?? [] : [],
        Names.Comparer
    );
    private string? nameColumn;
    private int fields;

    /// <summary>A column whose first value is a time, if there is one.</summary>
    public string? TimeColumn { get; private set; }

    /// <summary>Where the variables that were asked for are the values of a column, the way to read them.</summary>
    public string? LongRowsAdvice =>
        nameColumn is null
            ? null
            : $"The names are in the column '{nameColumn}': give -NameProperty {TextFormat.Argument(nameColumn)}, and -ValueProperty with the column of numbers.";

    /// <returns>False once it has seen enough.</returns>
    public bool TryAdd(Layout layout, Row row)
    {
        for (int column = 0; column < Math.Min(layout.Headings.Length, MostFields) && !layout.HoldsSamples; column++)
        {
            string heading = layout.Headings[column];
            if (
                fields == 0
                && TimeColumn is null
                && (row.IsAtHand(column) || TimeLike.IsMatch(heading))
                && LooksLikeTime(heading, row.GetValue(column))
            )
                TimeColumn = heading;
            if (
                wanted.Count > 0
                && row.IsAtHand(column)
                && row.TryGetText(column, out var text)
                && text.Length < 100
                && wanted.Contains(GroupLabels.Clean(text.ToString()))
                && !wanted.Contains(heading)
            )
                nameColumn ??= heading;
        }
        fields += Math.Max(1, layout.Headings.Length);
        return fields < MostFields && wanted.Count > 0 && nameColumn is null;
    }

    /// <summary>Any number could be Unix time, so one counts only if it is recent and its heading says so.</summary>
    private bool LooksLikeTime(string heading, object? value) =>
        ObjectValues.IsScalar(value)
        && ObjectValues.ReadTime(value, options.Culture) is { IsTime: true } time
        && (!ObjectValues.Read(value).IsNumber || (time.Written > 1e12 && TimeLike.IsMatch(heading)));
}

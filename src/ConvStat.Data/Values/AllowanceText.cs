using System.Text.RegularExpressions;
using ConvStat.Methods.Allowances;

namespace ConvStat.Data.Values;

/// <summary>Reads an allowance: an amount or a duration, a share, or one of each.</summary>
internal static class AllowanceText
{
    /// <param name="items">A text may hold both parts, as in <c>3 + 5%</c>.</param>
    public static Allowance Read(IReadOnlyList<object?> items)
    {
        (Reading? Amount, decimal? Share) found = default;
        foreach (object? item in items.SelectMany(Parts))
        {
            bool isShare = item is string text && text.EndsWith("%", StringComparison.Ordinal);
            var reading = isShare ? NumberText.Read(((string)item!).AsSpan()[..^1]) : FieldReader.ReadAsNamed(item);
            if (
                !reading.IsNumber
                || reading.Value < 0
                || item is bool
                || reading.Kind == ValueKind.DoubtfulComma
                || (isShare ? found.Share is not null : found.Amount is not null)
            )
                throw Invalid(items);
            found = isShare ? (found.Amount, reading.Value / 100) : (reading, found.Share);
        }

        return found == default
            ? throw Invalid(items)
            : new(found.Amount?.Value ?? 0, found.Share ?? 0) { IsDuration = found.Amount?.IsDuration == true };
    }

    /// <summary>A comma between digits is left in, and so is refused: <c>2,5%</c> could be one share or two parts.</summary>
    private static IEnumerable<object?> Parts(object? item) =>
        item is string text
            ? Regex
                .Split(text, @"(?<![eE])\+|,(?![0-9])|(?<![0-9]),")
                .Select(part => Regex.IsMatch(part, "[0-9],[0-9]") ? null : (object?)part.Trim())
            : [item];

    private static ConvStatException Invalid(IEnumerable<object?> items) =>
        new(
            ErrorId.InvalidParameter,
            $"-Within is {TextFormat.Quote(string.Join(", ", items.Select(ObjectValues.Label)))}. Give an amount in the data's units, a share, or one of each, "
                + "none below 0 and with a decimal point: -Within 2, -Within 50ms, -Within 10% or -Within '3 + 5%'."
        );
}

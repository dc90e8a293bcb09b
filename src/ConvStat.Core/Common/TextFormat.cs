using System.Globalization;

namespace ConvStat;

/// <summary>Numbers and lists as text, the same in every culture.</summary>
internal static class TextFormat
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Of(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public static string Number(double value, int digits = 4) =>
        Math.Abs(value) is >= 1000 and < 1e15
            ? value.ToString("0", CultureInfo.InvariantCulture)
            : (value + 0.0).ToString("G" + Of(digits), CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Percent(double share) =>
        (
            Math.Abs(share) is > 0 and < 0.001
                ? Number(100 * share, 2)
                : (100 * share).ToString("0.#", CultureInfo.InvariantCulture)
        ) + "%";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = 20)
    {
        var all = items.ToList();
        string shown = string.Join(", ", all.Take(most));
        return all.Count <= most ? shown : $"{shown} and {Count(all.Count - most)} more";
    }

    /// <summary>A user's text in quotes, shortened and without control characters.</summary>
    public static string Quote(string text)
    {
        const int Most = 60;
        string shown = new([.. text.Take(Most).Select(c => char.IsControl(c) ? ' ' : c)]);
        return text.Length <= Most ? $"'{shown}'" : $"'{shown}...'";
    }
}

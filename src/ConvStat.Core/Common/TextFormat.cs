using System.Globalization;
using System.Text.RegularExpressions;

namespace ConvStat;

/// <summary>Numbers and lists as text, the same in every culture.</summary>
internal static class TextFormat
{
    public static string Count(double count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count and a noun that takes an s in the plural.</summary>
    public static string Counted(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Ordinal(double number) =>
        Of(Math.Round(number, 10)) is var digits && (digits.Contains('.') || digits is "11" or "12" or "13")
            ? digits + "th"
            : digits
                + digits[^1] switch
                {
                    '1' => "st",
                    '2' => "nd",
                    '3' => "rd",
                    _ => "th",
                };

    public static string Time(DateTime time) => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Time(long milliseconds) => $"{Time(UnixTime.ToDateTime(milliseconds))} UTC";

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A user's text as an argument that can be pasted into a command, and stays text there.</summary>
    public static string Argument(string text) =>
        Regex.IsMatch(text, @"\A[A-Za-z_][A-Za-z0-9_.-]*\z") ? text : Quoted(Regex.Replace(text, @"\p{Cc}", " "));

    /// <summary>The same, where the argument must hold every character, also those that no page or console can show.</summary>
    public static string ExactArgument(string text) =>
        Regex.Split(text, @"([\p{Cc}\p{Zl}\p{Zp}]|(?<= ) )") is { Length: > 1 } parts
            ? $"({string.Join(" + ", parts.Select((part, i) => i % 2 == 1 ? $"[char]{Of((int)part[0])}" : Quoted(part)))})"
            : Argument(text);

    private static string Quoted(string text) => $"'{Regex.Replace(text, "['\u2018-\u201B]", "$0$0")}'";

    public static string Of(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public static string Number(double value, int digits = 4) =>
        Math.Abs(value) >= Math.Min(1000, Math.Pow(10, digits) - 0.5) && Math.Abs(value) < 1e15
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

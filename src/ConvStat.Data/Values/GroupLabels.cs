namespace ConvStat.Data.Values;

/// <summary>The label of a group, from the values of the properties that it is grouped by.</summary>
internal static class GroupLabels
{
    public const string Blank = "(blank)";

    /// <summary>Several values are joined by commas, and one that holds a comma is quoted so that no two groups meet.</summary>
    public static string Join(IReadOnlyList<string> values) =>
        string.Join(
            ", ",
            values
                .Select(Clean)
                .Select(value =>
                    value.Length == 0 ? Blank
                    : values.Count > 1 && value.IndexOfAny([',', '"']) >= 0 ? $"\"{value.Replace("\"", "\"\"")}\""
                    : value
                )
        );

    public static string Clean(string text) => Names.Clean(NumberText.Trim(text.AsSpan()).ToString());
}

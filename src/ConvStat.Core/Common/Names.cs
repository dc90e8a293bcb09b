using System.Text.RegularExpressions;

namespace ConvStat;

/// <summary>How the names of variables and groups are compared.</summary>
internal static class Names
{
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool Same(string? a, string? b) => Comparer.Equals(a, b);

    /// <summary>A name without stray spaces or unseen characters, and with accents composed as most systems store them.</summary>
    public static string Clean(string name)
    {
        if (name.All(c => c < 127))
            return name.Trim().Trim('\0');
        name = Regex
            .Replace(Regex.Replace(name, "[\u00AD\u200B\u200E\u200F\u2060\uFEFF]", ""), @"[\p{Zs}-[\u3000]]", " ")
            .Trim()
            .Trim('\0');
        try
        {
            return name.Normalize();
        }
        catch (ArgumentException)
        {
            return name; // Broken Unicode has no normal form, and still names something.
        }
    }

    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (Same(names[i], name))
                return i;
        }
        return -1;
    }
}

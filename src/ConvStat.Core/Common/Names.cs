namespace ConvStat;

/// <summary>How the names of variables and groups are compared.</summary>
internal static class Names
{
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool Same(string? a, string? b) => Comparer.Equals(a, b);

    /// <summary>A name without stray spaces, and with accents composed as most systems store them.</summary>
    public static string Clean(string name)
    {
        name = name.Trim().Trim('\0', '\uFEFF');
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

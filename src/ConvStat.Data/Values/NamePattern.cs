namespace ConvStat.Data.Values;

/// <summary>PowerShell's wildcards, for the names of columns. Brackets may also be part of a name, as in <c>Time*[ms]</c>.</summary>
internal static class NamePattern
{
    public static bool IsPattern(string name) => name.IndexOfAny(['*', '?', '[']) >= 0;

    public static bool Matches(string pattern, string name)
    {
        // For each place in the pattern, the lengths of the name that can stand before it. That takes no backtracking.
        var reached = new bool[pattern.Length + 1, name.Length + 1];
        reached[0, 0] = true;
        for (int at = 0; at < pattern.Length; at++)
        {
            int close = pattern[at] == '[' ? pattern.IndexOf(']', at) : -1;
            for (int length = 0; length <= name.Length; length++)
            {
                if (!reached[at, length])
                    continue;
                if (pattern[at] == '*')
                    reached[at + 1, length] = reached[at, Math.Min(length + 1, name.Length)] = true;
                if (length == name.Length || pattern[at] == '*')
                    continue;
                char c = char.ToUpperInvariant(name[length]);
                reached[at + 1, length + 1] |= pattern[at] == '?' || char.ToUpperInvariant(pattern[at]) == c;
                if (close > at)
                    reached[close + 1, length + 1] |= IsInSet(pattern[(at + 1)..close].ToUpperInvariant(), c);
            }
        }
        return reached[pattern.Length, name.Length];
    }

    private static bool IsInSet(string set, char c) =>
        Enumerable
            .Range(0, set.Length)
            .Any(i => set[i] == '-' && i > 0 && i < set.Length - 1 ? set[i - 1] <= c && c <= set[i + 1] : set[i] == c);
}

namespace ConvStat.Calibration;

/// <summary>Prints Markdown tables, and counts the limits that were missed.</summary>
internal static class Printer
{
    public static int Misses { get; private set; }

    public static void Title(string text) => Console.WriteLine($"\n## {text}");

    /// <summary>Starts a table.</summary>
    public static void Header(params string[] headings) =>
        Console.WriteLine($"\n| {string.Join(" | ", headings)} |\n|{string.Concat(headings.Select(_ => "---|"))}");

    /// <summary>A double is a rate, and is printed in percent.</summary>
    public static void Row(params object?[] entries) =>
        Console.WriteLine(
            $"| {string.Join(" | ", entries.Select(entry => entry is double rate ? $"{100 * rate:0.0}%" : entry))} |"
        );

    public static void Limit(bool met, string limit)
    {
        Console.WriteLine($"\n{(met ? "Met" : "MISSED")}: {limit}.");
        Misses += met ? 0 : 1;
    }
}

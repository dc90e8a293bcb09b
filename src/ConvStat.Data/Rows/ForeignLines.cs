namespace ConvStat.Data.Rows;

/// <summary>The lines of a log that were left out: those of another program, and a last one that is still being written.</summary>
internal sealed class ForeignLines
{
    private (long Number, string Text) first;
    private long unfinished;

    public long Count { get; private set; }

    public string? Warning =>
        Count == 0 ? null
        : first.Number == unfinished
            ? $"The last line, line {TextFormat.Of(unfinished)}, is unfinished and was left out: {TextFormat.Quote(first.Text)}. The log may still be being written."
        : $"{TextFormat.Counted(Count, "line")} did not fit the log and {(Count == 1 ? "was" : "were")} left out{(unfinished > 0 ? ", among them an unfinished last one" : "")}. {First}";

    private string First => $"The first is line {TextFormat.Of(first.Number)}: {TextFormat.Quote(first.Text)}.";

    public void Add(long number, ReadOnlySpan<char> text, bool isUnfinished = false)
    {
        first = Count++ == 0 ? (number, text[..Math.Min(text.Length, 100)].ToString()) : first;
        unfinished = isUnfinished ? number : unfinished;
    }

    /// <summary>Takes in those of a later part of the log.</summary>
    public void Add(ForeignLines later) =>
        (first, Count, unfinished) = (
            Count == 0 ? later.first : first,
            Count + later.Count,
            Math.Max(unfinished, later.unfinished)
        );

    public void Clear() => (Count, unfinished) = (0, 0);

    /// <summary>Refuses a log that is mostly other lines, since it is then unlikely to be what it was taken for.</summary>
    public void CheckBeside(long rows, string remedy)
    {
        if (Count - (unfinished > 0 && rows > 0 ? 1 : 0) > rows)
            throw new ConvStatException(
                ErrorId.MalformedFile,
                $"Most lines do not fit the log: {TextFormat.Count(Count)} of {TextFormat.Count(Count + rows)}. {First} {remedy}"
            );
    }
}

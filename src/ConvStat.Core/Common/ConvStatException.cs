namespace ConvStat;

/// <summary>A fault in the input. The message names the cause and the remedy.</summary>
internal sealed class ConvStatException(ErrorId id, string message, Exception? cause = null) : Exception(message, cause)
{
    public ErrorId Id { get; } = id;

    /// <summary>For a name that was not found, those that would have been.</summary>
    public IReadOnlyList<string>? Known { get; init; }

    /// <summary>Whether a source merely has no rows to count, as a log has just after it was rotated.</summary>
    public bool IsEmptySource { get; init; }

    /// <summary>The fault in the input that an exception stands for, or null if it is something else.</summary>
    public static ConvStatException? From(Exception exception) =>
        exception switch
        {
            ConvStatException fault => fault,
            OverflowException => new(
                ErrorId.NumberTooLarge,
                "A value, a sum or a count is too large to hold exactly. Values may have 28 digits and counts 18. Use a larger unit.",
                exception
            ),
            OutOfMemoryException => new(
                ErrorId.OutOfMemory,
                "There is not enough memory for so many distinct values and groups. Name only the columns that you need, round with -RoundTo, or use fewer groups.",
                exception
            ),
            _ => null,
        };

    /// <summary>The same fault, followed by more advice.</summary>
    public ConvStatException With(string? advice) =>
        advice is null
            ? this
            : new(Id, $"{Message} {advice}", InnerException) { Known = Known, IsEmptySource = IsEmptySource };

    /// <summary>The same fault, led by where it happened.</summary>
    public ConvStatException In(string place) => new(Id, $"{place}: {Message}", InnerException) { Known = Known };
}

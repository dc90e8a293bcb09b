namespace ConvStat;

/// <summary>A fault in the input. The message names the cause and the remedy.</summary>
internal sealed class ConvStatException(ErrorId id, string message, Exception? cause = null) : Exception(message, cause)
{
    public ErrorId Id { get; } = id;

    /// <summary>The same fault, led by where it happened.</summary>
    public ConvStatException In(string place) => new(Id, $"{place}: {Message}", InnerException);
}

namespace ConvStat;

/// <summary>The part of a period in which the sides' means stood apart.</summary>
public sealed class Episode
{
    internal Episode(DateTime? from, DateTime? to, double meanDifference, string when) =>
        (From, To, MeanDifference, When) = (from, to, meanDifference, when);

    /// <summary>In UTC. Null for rows that are in order and have no times.</summary>
    public DateTime? From { get; }

    /// <inheritdoc cref="From"/>
    public DateTime? To { get; }

    /// <summary>The left side's mean less the right side's, during the episode.</summary>
    public double MeanDifference { get; }

    /// <summary>The same stretch in words, such as "from 2026-03-11 UTC on".</summary>
    public string When { get; }

    /// <summary>The keys of the blocks that it covers. Null for an episode that was stored.</summary>
    internal (long From, long To)? Keys { get; init; }

    /// <summary>Whether the middle of a block lies in the episode.</summary>
    internal bool Covers(long from, long to) =>
        Keys is not var (first, last) || (from + (to - from) / 2 is var middle && middle >= first && middle <= last);

    public override string ToString() => $"{TextFormat.Number(MeanDifference, 3)} {When}";
}

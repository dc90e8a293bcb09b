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

    public override string ToString() => $"{TextFormat.Number(MeanDifference, 3)} {When}";
}

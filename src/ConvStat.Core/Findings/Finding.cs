namespace ConvStat.Findings;

/// <summary>The kinds of difference. Results are stored with these names, so none is ever renamed.</summary>
internal enum FindingKind
{
    /// <summary>The subject's values are higher than the reference's.</summary>
    Higher,
    Lower,

    /// <summary>A total is more than its parts add up to. For times, that is missing time.</summary>
    MoreThanSum,
    LessThanSum,
    Surge,
    Tail,
    Spread,
    OneValue,
    Zeros,
    ImpossibleValues,
    Rounding,
    SharedLoad,
    Units,
    SamplingTimes,
    Dependence,

    /// <summary>The sides differ in no one clear way.</summary>
    Shape,
}

/// <summary>What differs, by how much, since when and where. Every verdict, summary and report is worded from this.</summary>
/// <param name="Facts">In the order in which they are to be told. A result that was stored has none.</param>
internal sealed record Finding(FindingKind Kind, IReadOnlyList<Fact> Facts)
{
    /// <summary>The term that accounts for most of the change, if one does.</summary>
    public string? Stage => Facts.OfType<StageToBlame>().FirstOrDefault()?.Change.Stage;

    /// <summary>Null where the difference covers the whole period.</summary>
    public Extent? When => Facts.OfType<TimedFact>().FirstOrDefault()?.When;

    public static Finding Of(FindingKind kind, params Fact?[] facts) => new(kind, [.. facts.OfType<Fact>()]);

    public Finding And(params Fact?[] facts) => this with { Facts = [.. Facts, .. facts.OfType<Fact>()] };
}

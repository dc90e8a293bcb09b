using ConvStat.Methods.Allowances;

namespace ConvStat.Findings;

/// <summary>
/// One thing that a finding says. "Own" is a value of the subject, "other" the same of the reference, and an excess is
/// the first less the second.
/// </summary>
internal abstract record Fact;

/// <summary>A fact about a part of the period, or about all of it where there is no episode.</summary>
internal abstract record TimedFact(Extent? When) : Fact;

/// <summary>The typical value has moved since the baseline.</summary>
internal sealed record TypicalShift(Extent? When, double Own, double Other) : TimedFact(When);

/// <summary>Some hours far above their usual level, though not enough to count as a change.</summary>
internal sealed record LesserIncident(Extent When, double Own, double Usual) : Fact;

/// <summary>A total stands apart from its stages, in the blocks that hold them all.</summary>
/// <param name="Ceiling">Where far outliers hid it, the value that they were counted as.</param>
internal sealed record StageExcess(Extent? When, double Excess, decimal? Ceiling) : TimedFact(When);

/// <summary>Many more observations lie beyond a limit than in the baseline.</summary>
internal sealed record Surge(
    Extent? When,
    Direction Direction,
    double Limit,
    (long Count, long Size) Own,
    (long Count, long Size) Other
) : TimedFact(When);

/// <param name="Interval">Null where it holds 0.</param>
/// <param name="Ceiling">Where far outliers were set aside, the value that they were counted as.</param>
internal sealed record MeanShift(double Excess, (double Lower, double Upper)? Interval, decimal? Ceiling = null) : Fact;

/// <summary>A percentile, or the mean of some of the values, that lies beyond the allowance.</summary>
internal sealed record BeyondAllowance(AllowanceCheck Check) : Fact;

internal sealed record Means(double Own, double Other) : Fact;

internal sealed record PercentileShift(double Percent, decimal Own, decimal Other) : Fact;

/// <summary>The shares of each side that lie above a value, or at or below it.</summary>
internal sealed record ShareShift(decimal Value, bool IsAbove, double Own, double Other) : Fact;

/// <summary>The shares of each side that have exactly one value.</summary>
internal sealed record Peak(decimal Value, double Own, double Other) : Fact;

/// <summary>The standard deviations.</summary>
internal sealed record SpreadShift(double Own, double Other, bool MeansAgree) : Fact;

internal sealed record ImpossibleValues(decimal Commonest, double Share) : Fact;

/// <summary>The total has the mean of its stages, and varies more than independent ones would.</summary>
/// <param name="Rounding">The allowance that rounding needs beside that, or 0.</param>
/// <param name="Excess">That of the means, where its interval leaves out 0.</param>
internal sealed record SharedLoad(double? Excess, bool IsRounded, decimal Rounding) : Fact;

/// <summary>Rounding down could cause the whole excess.</summary>
internal sealed record RoundingExplains(decimal Most) : Fact;

/// <summary>Rounding down explains a good part of the excess, but not all.</summary>
internal sealed record RoundingExplainsPart(double Usual) : Fact;

/// <summary>One side is about a thousand or a million times the other.</summary>
/// <param name="Scaled">What to write in place of the side.</param>
/// <param name="Baseline">The side as it must then be named for the baseline, if there is one.</param>
internal sealed record UnitsDiffer(string Side, string Scaled, string? Baseline) : Fact;

/// <summary>The variables were sampled at different times.</summary>
/// <param name="AtSameTimes">The excess where they overlap, and half its interval's width. Null where they hardly do.</param>
internal sealed record DifferentTimes((double Excess, double Reach)? AtSameTimes) : Fact;

/// <summary>The sides would agree if a stage's missing values were zeros.</summary>
internal sealed record SkippedStage(string Stage, double MissingShare) : Fact;

internal sealed record StageToBlame(StageChange Change) : Fact;

/// <summary>A fact about the placing of values in their buckets that shows the least difference.</summary>
internal sealed record WhereverInBuckets(Direction Direction, Fact Least) : Fact;

/// <summary>The bucket that hides most of a variable, and a new edge for it.</summary>
internal sealed record EdgeToAdd(
    string Variable,
    double Share,
    decimal Lower,
    decimal? Upper,
    decimal Edge,
    string? Unit
) : Fact;

/// <summary>The total rose, and its stages hardly did.</summary>
internal sealed record OutsideStages : Fact;

/// <param name="SpreadRatio">The observed sum's standard deviation over that of independent terms, where sums were compared.</param>
internal sealed record Dependence(double? SpreadRatio) : Fact;

internal sealed record LikelyCause(Cause Cause) : Fact;

/// <summary>A side that fits the data better than the plain sum that was written.</summary>
internal sealed record SideToTry(string Side, string Written) : Fact;

internal enum Cause
{
    GeneralChange,
    MoreThanSum,
    LessThanSum,
    Stalls,
    StallsOutsideStages,
    CappedTotal,
    DefaultValue,
    MixedConditions,
    TermsCompensate,
    TermsRiseTogether,
    BeyondSharedLoad,
    MultipleOfOneDraw,
    SubtractedControl,
    WiderThanFamily,
    NarrowerThanFamily,
    ExcessZeros,
    WrongRange,
    UnreliableMethod,
}

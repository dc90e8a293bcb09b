using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;
using ConvStat.Series;

namespace ConvStat.Results;

internal enum Conclusion
{
    NoDifferenceFound,
    Different,
    Equivalent,
    Inconclusive,
    TooFewData,
}

/// <summary>What the subject of a test is compared with.</summary>
internal enum Question
{
    Baseline,
    Stages,
    Other,
}

/// <summary>What a test found.</summary>
internal sealed record TestResultData(
    TestKind Test,
    TestMethod Method,
    string LeftSide,
    string RightSide,
    string? Group,
    double Alpha,
    TestStatistic Statistic
)
{
    /// <summary>With fewer observations than this in a sample, finding no difference says nothing.</summary>
    public const int LeastObservations = 5;

    /// <summary>So wide a gap must not pass for no difference just because bursts could have made it.</summary>
    public const double WideGap = 0.25;

    public double AdjustedPValue { get; init; } = Statistic.PValue;

    public double? Tolerance { get; init; }

    public Allowance? Within { get; init; }

    public bool Correlated { get; init; }

    public Direction? Direction { get; init; }

    /// <summary>The criterion that gave the p-value. Null for a result that version 1.2 or earlier stored.</summary>
    public CriterionName? DecidedBy { get; init; }

    /// <summary>The chosen method's test of the whole distributions, whichever criterion decided.</summary>
    public TestStatistic OfDistributions { get; init; }

    /// <summary>Whether the statistic is worth showing. In what version 1.3 and earlier stored, no other belongs to the p-value.</summary>
    public bool PValueIsOfStatistic =>
        DecidedBy is { } name
            ? name == CriterionName.Distribution || Method == MethodCatalog.Mean
            : Within is null && Tolerance is null && !Correlated;

    /// <summary>Whether the means had all of alpha, or most of it.</summary>
    public bool IsAboutMeans { get; init; }

    /// <summary>The smallest sample, where a variable that is drawn k times counts for a k-th of its observations.</summary>
    public double SmallestSize { get; init; } = double.PositiveInfinity;

    /// <summary>Whether some values are known only as ranges.</summary>
    public bool HasRanges { get; init; }

    /// <summary>Whether the samples of ranges came with their exact sums.</summary>
    public bool HasSums { get; init; }

    public BlockKind? BlockKind { get; init; }

    public ValueList<ClusterDifference>? Clusters { get; init; }

    /// <summary>What differs, which holds only if the test rejects.</summary>
    public Finding? Finding { get; init; }

    /// <summary>Whether the sides differ in the direction that does not count.</summary>
    public bool DiffersOtherWay { get; init; }

    /// <summary>The kind of difference that stands after the adjustment for other tests, if any does.</summary>
    public FindingKind? FindingKind =>
        Conclusion == Conclusion.Different ? Finding?.Kind
        : !DiffersOtherWay ? null
        : Direction == Methods.Allowances.Direction.Higher ? Findings.FindingKind.Lower
        : Findings.FindingKind.Higher;

    /// <summary>What the checks of an allowance showed. Null without any.</summary>
    public CheckOutcome? Checks { get; init; }

    /// <summary>Null unless the expected distribution is a family that was fitted.</summary>
    public FamilyEstimates? Estimates { get; init; }

    public string? Unit { get; init; }

    /// <summary>Whether the values are known to be times.</summary>
    public bool AreTimes { get; init; }

    /// <summary>Whether a scheduled check ran the test. Its remedies must then name the check's parameters.</summary>
    public bool IsFromCheck { get; init; }

    /// <summary>The number of variables on the reference's side.</summary>
    public int ReferenceTerms { get; init; }

    /// <summary>The computed column that would show the total less its stages in each row. Null without stages.</summary>
    public string? Remainder { get; init; }

    /// <summary>Null unless a scheduled check compared a period with its baseline.</summary>
    public ScanSummary? Scan { get; init; }

    public TypicalValues? Typical => Scan?.Typical;

    /// <inheritdoc cref="TestOptions.OnlyPercentiles"/>
    public bool OnlyPercentiles { get; init; }

    public Question Question { get; init; } = Question.Other;

    /// <summary>The subject's mean less the reference's, during the episode where one counts.</summary>
    public double Excess =>
        Sign * (Conclusion == Conclusion.Different && Episode is not null ? Episode.MeanDifference : MeanDifference);

    /// <inheritdoc cref="Roles.Sign"/>
    public int Sign { get; init; } = 1;

    public double MeanDifference { get; init; }

    /// <summary>Whether the interval of the mean difference leaves out 0.</summary>
    public bool MeanIsClear => Size?.MeanInterval is var (lower, upper) && lower * upper > 0;

    /// <summary>Null for sub-independence.</summary>
    public DifferenceSize? Size { get; init; }

    /// <summary>What a result that is not rejected must still mention, where its conclusion alone could mislead.</summary>
    public Fact? Caveat { get; init; }

    /// <summary>What to do about bursts that the p-value does not allow for, if there are any.</summary>
    public string? BurstRemedy { get; init; }

    /// <summary>The verdict of a result that was stored, which keeps the words that it had.</summary>
    public string? StoredVerdict { get; init; }

    public Conclusion? StoredConclusion { get; init; }

    /// <summary>The p-value of the same test if the rows were independent. Null without blocks.</summary>
    public double? PlainPValue { get; init; }

    public Episode? Episode { get; init; }

    public double? DesignEffect { get; init; }

    public int? Blocks { get; init; }

    public ValueList<TimelineEntry>? Timeline { get; init; }

    public required ValueList<string> Variables { get; init; }

    public required ValueList<long> SampleSizes { get; init; }

    /// <summary>Those of all the variables, or for sub-independence the rows.</summary>
    public double Observations =>
        Test == TestKind.SubIndependence ? SampleSizes.FirstOrDefault() : SampleSizes.Sum(size => (double)size);

    public long Discarded { get; init; }

    public long Missing { get; init; }

    public required ValueList<ComparisonCell> Cells { get; init; }

    public required ValueList<string> Warnings { get; init; }

    public ValueList<UntestedItem> NotTested { get; init; } = new([]);

    public bool HasTinySample => SampleSizes.Any(size => size < LeastObservations);

    /// <summary>Whether the test could not have found a gap: the data are too few, or even sides that hardly overlap pass.</summary>
    public bool IsBlind =>
        HasTinySample
        || SmallestSize < LeastObservations
        || (Size?.Gap >= WideGap && PlainPValue < Alpha)
        || (
            Size?.Gap >= Thresholds.NoOverlapGap
            && this is { Within: null, Tolerance: null, Correlated: false, IsAboutMeans: false }
        );

    public Conclusion Conclusion =>
        StoredConclusion is { } stored ? stored
        : AdjustedPValue < Alpha ? Conclusion.Different
        : IsBlind ? Conclusion.TooFewData
        : Within is not null ? (Checks?.Unsettled.Count == 0 ? Conclusion.Equivalent : Conclusion.Inconclusive)
        : Tolerance is null ? Conclusion.NoDifferenceFound
        : Size?.GapUpper < Tolerance ? Conclusion.Equivalent
        : Conclusion.Inconclusive;

    /// <summary>What to call the two sides in a sentence.</summary>
    public (string Left, string Right) SideNames =>
        Test switch
        {
            TestKind.SubIndependence => ("the sum of independent terms", "the observed sum"),
            TestKind.Fit => (
                LeftSide,
                Estimates is null ? "the expected distribution" : $"the fitted {Estimates.Family} distribution"
            ),
            _ => (LeftSide, RightSide),
        };
}

using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat;

/// <summary>The result of one test by one method.</summary>
public sealed class ConvolutionTestResult
{
    private readonly TestResultData data;

    internal ConvolutionTestResult(TestResultData data) => this.data = data;

    /// <summary>Fit, Equality or SubIndependence.</summary>
    public string Test => data.Test.ToString();

    /// <summary>Regularized, Wald, Pearson or Mean.</summary>
    public string Method => data.Method.ToString();

    /// <summary>The null hypothesis, such as <c>Dns + Connect ~ Total</c>.</summary>
    public string Hypothesis => $"{data.LeftSide} ~ {data.RightSide}";

    public string? Group => data.Group;

    /// <summary>That of the criterion which gave the p-value.</summary>
    public double Statistic => data.Statistic.Value;

    public double DegreesOfFreedom => data.Statistic.DegreesOfFreedom;

    public double PValue => data.Statistic.PValue;

    /// <summary>The p-value, allowing for the other groups that were tested with it.</summary>
    public double AdjustedPValue => data.AdjustedPValue;

    public double Alpha => data.Alpha;

    public bool Rejected => data.Conclusion == Results.Conclusion.Different;

    /// <summary>Different, NoDifferenceFound or TooFewData; with a tolerance or an allowance, also Equivalent or Inconclusive.</summary>
    public string Conclusion => data.Conclusion.ToString();

    /// <summary>The criterion that gave the p-value, such as Distribution, Percentiles, Level or Surge.</summary>
    public string? DecidedBy => data.DecidedBy?.ToString();

    /// <summary>The kind of difference that was found, such as Higher, MoreThanSum or Tail. Null where none was.</summary>
    public string? Finding => data.FindingKind?.ToString();

    /// <summary>The unit of the values, where it is known.</summary>
    public string? Unit => data.Unit;

    /// <summary>Whether the values are known to be times, so that higher means slower.</summary>
    public bool AreTimes => data.AreTimes;

    /// <summary>The parameters that were estimated for -Family. Null for any other test.</summary>
    public FamilyEstimates? Estimates => data.Estimates;

    /// <summary>The result in words.</summary>
    public string Verdict => data.StoredVerdict ?? Wording.Describe(data);

    /// <summary>The most by which the sides' shares at or below any threshold differ. Null for sub-independence.</summary>
    public double? Gap => data.Size?.Gap;

    /// <summary>The least threshold at which the gap occurs.</summary>
    public decimal? GapAt => data.Size?.GapAt;

    public double? GapLower => data.Size?.GapLower;

    public double? GapUpper => data.Size?.GapUpper;

    /// <summary>The largest gap that was said not to matter, if one was.</summary>
    public double? Tolerance => data.Tolerance;

    /// <summary>The allowance, such as <c>3 + 5%</c>, if one was given.</summary>
    public string? Within => data.Within?.ToString();

    /// <summary>Whether the terms were allowed to rise and fall together.</summary>
    public bool Correlated => data.Correlated;

    /// <summary>Higher or Lower, where only that way counted.</summary>
    public string? Direction => data.Direction?.ToString();

    /// <summary>The total variation distance over the cells: the share of mass that would have to move.</summary>
    public double Distance => Math.Min(1, Cells.Sum(cell => Math.Abs(cell.Left - cell.Right)) / 2);

    /// <summary>The left side's mean less the right side's.</summary>
    public double MeanDifference => data.MeanDifference;

    public double? MeanDifferenceLower => data.Size?.MeanInterval?.Lower;

    public double? MeanDifferenceUpper => data.Size?.MeanInterval?.Upper;

    /// <summary>By default the 50th, 90th, 95th and 99th. Null for sub-independence.</summary>
    public ValueList<PercentileComparison>? Percentiles => data.Size?.Percentiles;

    /// <summary>How much bursts or clusters inflate the variance. Null without blocks.</summary>
    public double? DesignEffect => data.DesignEffect;

    /// <summary>The number of runs that were left out in turn. Null without blocks.</summary>
    public int? Blocks => data.Blocks;

    /// <summary>Each side's mean over time. Null unless the rows had times.</summary>
    public ValueList<TimelineEntry>? Timeline => data.Timeline;

    /// <summary>Each cluster that holds every variable. Null unless the clusters are replicate experiments.</summary>
    public ValueList<ClusterDifference>? Clusters => data.Clusters;

    /// <summary>When the sides differ, if they do in only a part of the period.</summary>
    public Episode? Episode => Rejected ? data.Episode : null;

    /// <summary>The names of the variables, left side first.</summary>
    public ValueList<string> Variables => data.Variables;

    /// <summary>The size of each variable's sample.</summary>
    public ValueList<long> SampleSizes => data.SampleSizes;

    /// <summary>The observations that Pearson's test left out to make the sizes equal.</summary>
    public long Discarded => data.Discarded;

    /// <summary>The missing values that were skipped; for sub-independence, the incomplete rows.</summary>
    public long Missing => data.Missing;

    public ValueList<ComparisonCell> Cells => data.Cells;

    public ValueList<string> Warnings => data.Warnings;

    /// <summary>Each group or file of the same run that gave no result.</summary>
    public ValueList<UntestedItem> NotTested => data.NotTested;

    internal TestResultData Data => data;

    public override string ToString() =>
        $"{(Group is null ? "" : Group + ": ")}{Hypothesis}: {Wording.Headline(data)} (p = {TextFormat.Number(AdjustedPValue, 3)})";
}

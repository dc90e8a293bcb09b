namespace ConvStat.Findings;

/// <summary>
/// The tuned numbers by which a difference is described. None of them changes a p-value: they only decide which words a
/// result gets once it differs.
/// </summary>
internal static class Thresholds
{
    /// <summary>A pattern that was picked from many needs this many standard errors, or chance would often make one.</summary>
    public const double Clear = 3;

    /// <summary>A peak is picked from every value, so it needs a little more.</summary>
    public const double ClearPeak = 3.5;

    /// <summary>The spread is looked at only once, so it needs a little less.</summary>
    public const double ClearSpread = 2.5;

    /// <summary>A pattern is named only where it makes up this share of the difference.</summary>
    public const double Most = 0.7;

    /// <summary>A shift by a fraction of a step is ragged, so rounding is named at a smaller share.</summary>
    public const double MostForRounding = 0.6;

    /// <summary>Extra zeros explain a good part of any wide spread of small counts, so they are named only at a larger share.</summary>
    public const double MostForZeros = 0.8;

    /// <summary>Zeros are too many only where they exceed those of a wide spread by this many standard errors of a share.</summary>
    public const double ZerosBeyondSpread = 1.5;

    /// <summary>Where values are not times, a repeat is far-fetched, and must leave at most this share of what a plain excess would.</summary>
    public const double LeftByRepeat = 0.6;

    /// <summary>An interval, or the usual effect of rounding, is widened by this before a cause is ruled out.</summary>
    public const double Margin = 1.5;

    /// <summary>Rounding is worth a mention where it explains this share of an excess.</summary>
    public const double NotableRounding = 0.2;

    /// <summary>Spreads that differ by a smaller share than this look the same to anyone.</summary>
    public const double LeastSpreadChange = 0.02;

    /// <summary>A mean distance from the median has about this standard error, relative to that of a share.</summary>
    public const double DeviationError = 1.2;

    /// <summary>A shared load lowers the low end by at least this share of the widening. A slow tail leaves it alone.</summary>
    public const double LowEndShare = 0.3;

    /// <summary>The tail begins at this share of the values.</summary>
    public const double TailStart = 0.75;

    /// <summary>A percentile is mentioned beside a tolerance only where it moved by this share.</summary>
    public const decimal NotableTailChange = 0.2m;

    /// <summary>A variable that has its least value this often is a count of rare events.</summary>
    public const double UsualValueShare = 0.75;

    /// <summary>Among fewer distinct values than this, any shift is largest at one of them, and is no peak.</summary>
    public const int LeastValuesForPeak = 8;

    /// <summary>A peak's excess is this many times that of its neighbours, which a shift would raise too.</summary>
    public const double PeakOverNeighbours = 3;

    /// <summary>A peak is this many times as high as the values beside it, and as the other side.</summary>
    public const double PeakHeight = 1.3;

    /// <summary>Stages that move together raise the least sum too, so a peak there must be far higher.</summary>
    public const double PeakHeightAtLeastSum = 10;

    /// <summary>Means within this factor of a thousand, a million or a billion suggest different units.</summary>
    public const double UnitFactorSlack = 5;

    /// <summary>A stage must lack this much more of its values than the total does to look skipped.</summary>
    public const double ManyMissing = 0.1;

    /// <summary>A remedy explains a difference where it leaves less than this share of the total's mean.</summary>
    public const double SmallRemainder = 0.03;

    /// <summary>Another side is suggested only where it leaves less than this share of the difference, beyond chance.</summary>
    public const double LeftByBetterSide = 0.15;

    /// <summary>A stage is to blame only where it has this share of the whole change.</summary>
    public const double BlamedShare = 0.5;

    /// <summary>Where all stages together have less than this share of a change, it lies outside them.</summary>
    public const double OutsideShare = 0.4;

    /// <summary>A smaller design effect is within the noise of its own estimate.</summary>
    public const double LeastDesignEffect = 1.5;

    /// <summary>With a gap above this, the sides hardly overlap.</summary>
    public const double NoOverlapGap = 0.9;
}

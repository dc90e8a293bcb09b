namespace ConvStat.Hypotheses;

/// <summary>What a sum is compared with: a known distribution, other samples, or the sums of its own rows.</summary>
internal enum TestKind
{
    Fit,
    Equality,
    SubIndependence,
}

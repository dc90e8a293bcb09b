namespace ConvStat.Convolution;

/// <summary>Numbers that are worked out from the two sides' distributions, and need a variance that allows for bursts.</summary>
internal interface IDerivedEstimates
{
    /// <summary>The numbers, but for a constant, in samples that lack one run.</summary>
    double[] Measure(Comparison part);
}

namespace ConvStat;

/// <summary>One cluster that holds every variable, such as one run of an experiment.</summary>
public sealed class ClusterDifference
{
    internal ClusterDifference(string? label, IEnumerable<long> sampleSizes, double meanDifference) =>
        (Label, SampleSizes, MeanDifference) = (label, new(sampleSizes), meanDifference);

    /// <summary>Null where it is not known, as in samples that an earlier release stored.</summary>
    public string? Label { get; }

    /// <summary>The size of each variable's sample in the cluster, left side first.</summary>
    public ValueList<long> SampleSizes { get; }

    /// <summary>The left side's mean less the right side's, within the cluster.</summary>
    public double MeanDifference { get; }

    public override string ToString() => $"{Label ?? "Cluster"}: {TextFormat.Number(MeanDifference)}";
}

using ConvStat.Hypotheses;

namespace ConvStat.Verdicts;

/// <summary>The data reach sums that the expected distribution rules out.</summary>
internal static class ImpossibleSums
{
    public static Finding? Describe(Evidence found)
    {
        if (found.Result.Test != TestKind.Fit || !found.Comparison.IsContradicted())
            return null;
        int point = found
            .Gap.Thresholds.Select(threshold => threshold.Point)
            .Where(at => found.ReferencePoints[at] == 0)
            .OrderByDescending(at => found.SubjectPoints[at])
            .First();
        return new(
            $"{found.Subject} reaches sums that the expected distribution rules out, most often at {found.Value(point)}: "
                + $"{TextFormat.Percent(found.Comparison.RuledOutMass())} of its sums are impossible.",
            "Check the distribution's range."
        );
    }
}

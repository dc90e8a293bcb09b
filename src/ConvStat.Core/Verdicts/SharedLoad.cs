using ConvStat.Numerics;

namespace ConvStat.Verdicts;

/// <summary>Stages that are slow together give their total the same mean, and more sums at both ends.</summary>
internal static class SharedLoad
{
    public static Finding? Describe(Evidence found)
    {
        if (!found.Roles.HasStages || found.Result.Correlated)
            return null;
        double reach = 1.5 * found.MeanReach,
            rounding = Rounding.Usual(found.Roles);
        if (found.MeanExcess < -reach || found.MeanExcess > reach + 1.5 * rounding)
            return null;

        // The mean distance from the median is steadier than the variance. A slow tail raises it too, but leaves the low end alone.
        var (own, other) = (Shape.Of(found.SubjectPoints), Shape.Of(found.ReferencePoints));
        double wider = own.Deviation - other.Deviation;
        bool isRounded = found.MeanExcess > reach || (found.MeanIsClear && rounding > 0 && found.MeanExcess > 0);
        double lowEnd =
            own.LowEnd
            - other.LowEnd
            - Math.Max(0, Math.Min(found.MeanExcess, rounding)) / (double)found.Comparison.Grid.Step;
        if (
            wider < Math.Max(0.02, 1.2 * Math.Sqrt(found.Comparison.Sizes.Variance)) * other.Deviation
            || lowEnd > -0.3 * wider
        )
            return null;
        string remedy =
            isRounded && !(found.Result.Within?.Amount >= Rounding.Most(found.Roles))
                ? $"-Within {TextFormat.Of(Rounding.Most(found.Roles))} -Correlated"
                : "-Correlated";
        return new(
            $"The means add up{(isRounded ? " as nearly as rounding down lets them" : "")}, but {found.Subject} varies more than {found.Reference} would if they were independent.",
            $"The stages seem to rise together, as under a shared load, and {remedy} allows for it."
        );
    }

    /// <param name="Deviation">The mean distance from the median, in grid points.</param>
    /// <param name="LowEnd">The mean of the lowest quarter.</param>
    private readonly record struct Shape(double Deviation, double LowEnd)
    {
        public static Shape Of(double[] masses)
        {
            var (median, quartile) = (Vectors.Quantile(masses, 0.5), Vectors.Quantile(masses, 0.25));
            return new(
                masses.Select((mass, point) => mass * Math.Abs(point - median)).Sum(),
                quartile - 4 * masses.Take(quartile).Select((mass, point) => mass * (quartile - point)).Sum()
            );
        }
    }
}

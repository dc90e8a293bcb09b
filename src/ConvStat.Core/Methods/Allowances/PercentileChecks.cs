using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Methods.Allowances;

/// <summary>
/// The checks of -Within. The subject's percentile q is at most the reference's plus the allowance exactly where a share q
/// of the subject lies at or below that value. So each check compares shares, whose errors are known.
/// </summary>
internal sealed class PercentileChecks : IChecks
{
    private readonly Comparison whole;
    private readonly Roles roles;
    private readonly Allowance allowance;

    // The reference's percentile, and the last points at or below the allowance's top and below its bottom.
    private readonly (double Share, int Point, int Top, int Bottom)[] places;

    public PercentileChecks(Comparison whole, Roles roles, Allowance allowance, IReadOnlyList<double> percents)
    {
        (this.whole, this.roles, this.allowance) = (whole, roles, allowance);
        var (grid, reference) = (whole.Grid, roles.Order(whole.LeftPoints, whole.RightPoints).Reference);
        places = [.. percents.Select(percent => Place(percent / 100))];

        (double, int, int, int) Place(double share)
        {
            int point = Vectors.Quantile(reference, share);
            decimal steps = Math.Min(allowance.AtPercentile(grid.ValueAt(point)), grid.Step * grid.Length) / grid.Step;
            return (share, point, Math.Min(grid.Last, point + (int)steps), point - (int)steps - 1);
        }
    }

    public int Count => places.Length;

    public double[] Measure(Comparison part)
    {
        var (subject, reference) = roles.Order(
            Vectors.RunningSums(part.LeftPoints),
            Vectors.RunningSums(part.RightPoints)
        );
        var measures = new double[2 * places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            var (_, point, top, bottom) = places[i];
            (measures[2 * i], measures[2 * i + 1]) = (
                reference[point] - subject[top],
                At(subject, bottom) - reference[point]
            );
        }
        return measures;
    }

    public List<AllowanceCheck> Make(CumulativeGap gap)
    {
        var (subject, reference) = roles.Order(gap.Left, gap.Right);
        var (checks, grid) = (new List<AllowanceCheck>(), whole.Grid);
        double floor = 4 * Math.Pow(whole.Sizes.Variance, 2);
        foreach (var (share, point, top, bottom) in places)
        {
            decimal value = grid.ValueAt(point);
            var values = ((double)subject.ValueAt(share), (double)value, (double)allowance.AtPercentile(value));

            // A percentile in an "or more" cell could be of any size, which neither breaks the allowance nor keeps it.
            double higher =
                top == grid.OpenEnd && !grid.IsInfinite
                    ? Math.Min(0, share - At(subject.Shares, top - 1))
                    : share - subject.Shares[top];
            Add(Direction.Higher, higher, top);
            Add(Direction.Lower, At(subject.Shares, bottom) - share, bottom);

            void Add(Direction direction, double excess, int at) =>
                checks.Add(
                    new(
                        new(share, share, IsPercentile: true),
                        direction,
                        excess,
                        At(subject.PlainVariances, at) + reference.PlainVariances[point],
                        floor
                    )
                    {
                        Values = values,
                    }
                );
        }
        return checks;
    }

    private static double At(double[] values, int point) => point < 0 ? 0 : values[point];
}

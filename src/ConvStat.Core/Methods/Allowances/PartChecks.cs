using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Sides;

namespace ConvStat.Methods.Allowances;

/// <summary>
/// The checks of -Correlated. Terms that share a load have the mean of independent ones and a wider spread, but never a
/// wider one than in lockstep. So the sides differ only where the limits of some part's mean do not meet.
/// </summary>
internal sealed class PartChecks : IChecks
{
    /// <summary>The mean of fewer observations than this is too far from normal.</summary>
    private const int LeastInPart = 50;

    private static readonly Feature[] All =
    [
        new(0, 0.1),
        new(0, 0.5),
        new(0, 0.9),
        new(0, 1),
        new(0.5, 1),
        new(0.9, 1),
        new(0.99, 1),
    ];

    private readonly Comparison whole;
    private readonly Roles roles;
    private readonly Allowance allowance;
    private readonly Feature[] parts;
    private readonly PartMeans left,
        right;

    public PartChecks(Comparison whole, Roles roles, Allowance allowance)
    {
        (this.whole, this.roles, this.allowance) = (whole, roles, allowance);
        foreach (var side in (SideModel[])[roles.Left, roles.Right])
            side.RequireSum("-Correlated", "Leave -Correlated out, and allow for a shared load with -Within.");
        parts = Array.FindAll(All, part =>
            part.IsWhole || whole.Sizes.Smallest * (part.To - part.From) >= LeastInPart - 1e-9
        );
        (left, right) = (new((SumTree)whole.Left, parts), new((SumTree)whole.Right, parts));
    }

    public int Count => All.Length;

    public double[] Measure(Comparison part)
    {
        var (subject, reference) = roles.Order(left.Limits((SumTree)part.Left), right.Limits((SumTree)part.Right));
        var measures = new double[2 * parts.Length];
        for (int p = 0; p < parts.Length; p++)
            (measures[2 * p], measures[2 * p + 1]) = (
                subject[p].Lesser - reference[p].Greater,
                reference[p].Lesser - subject[p].Greater
            );
        return measures;
    }

    public List<AllowanceCheck> Make(CumulativeGap gap)
    {
        var (subject, reference) = roles.Order(left.Limits((SumTree)whole.Left), right.Limits((SumTree)whole.Right));
        var (own, other) = roles.Order(left.Variances((SumTree)whole.Left), right.Variances((SumTree)whole.Right));
        var checks = new List<AllowanceCheck>();
        for (int p = 0; p < parts.Length; p++)
        {
            Add(p, Direction.Higher, subject[p].Lesser, reference[p].Greater, own[p].Lesser + other[p].Greater);
            Add(p, Direction.Lower, subject[p].Greater, reference[p].Lesser, own[p].Greater + other[p].Lesser);
        }
        return checks;

        // Excesses count in grid points, so that no score depends on the data's unit.
        void Add(int p, Direction direction, double value, double limit, double variance)
        {
            double room = allowance.Room(InUnits(limit)),
                excess = (int)direction * (value - limit) - room / (double)whole.Grid.Step;
            checks.Add(
                new(parts[p], direction, excess, variance, Math.Pow(whole.Sizes.Smallest, -2))
                {
                    Values = (InUnits(value), InUnits(limit), room),
                }
            );
        }

        double InUnits(double points) => (double)whole.Grid.Origin + whole.Grid.Distance(points);
    }
}

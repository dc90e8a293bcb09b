using ConvStat.Samples;

namespace ConvStat.Simulation;

/// <summary>Section 4 of the paper: two coins against their total, which departs from the null as rho grows.</summary>
internal sealed record PaperModel(double P, double Q, double Rho)
{
    private static readonly (double P, double Q)[] Coins = [(0.3, 0.8), (0.1, 0.9)];
    private static readonly long[][] Sizes =
    [
        [10, 10, 10],
        [10, 20, 20],
        [100, 100, 100],
    ];
    private static readonly double[] Rhos = [0, 0.25];

    /// <summary>The scenarios of one of the paper's figures, in the order of the authors' published rows.</summary>
    public static IEnumerable<PowerScenario> Figure(int number) =>
        number switch
        {
            1 => from sizes in Sizes
            from coins in Coins
            from rho in Hundredths(0, 40)
            select new PaperModel(coins.P, coins.Q, rho).Scenario(sizes, "Figure 1"),
            2 => from coins in Coins
            from rho in Rhos
            from ratio in (long[])[1, 2]
            from m in (long[])[10, 25, 50, 75, 100, 250, 500, 750, 1000]
            select new PaperModel(coins.P, coins.Q, rho).Scenario([m, ratio * m, ratio * m], "Figure 2"),
            _ => from sizes in Sizes
            from rho in Rhos
            from p in Hundredths(55, 25).Concat(Hundredths(1, 25))
            select new PaperModel(p, 0.8, rho).Scenario(sizes, "Figure 3"),
        };

    /// <param name="sizes">Those of the two coins and of the total, or one for all three.</param>
    public PowerScenario Scenario(IReadOnlyList<long> sizes, string? name = null)
    {
        if (sizes.Count is not (1 or 3))
            throw new ConvStatException(
                ErrorId.InvalidScenario,
                $"-Size has {TextFormat.Of(sizes.Count)} numbers. Give three, n1, n2 and n3, or one for all."
            );
        if (P is not (>= 0 and <= 1) || Q is not (>= 0 and <= 1) || Rho is not (>= 0 and <= 1))
            throw new ConvStatException(
                ErrorId.InvalidScenario,
                "-P, -Q or -Rho is out of range. Give numbers from 0 to 1."
            );
        double both = Math.Min(1, P * Q + Math.Sqrt(P * Q * (1 - P) * (1 - Q)));
        double[] total =
        [
            (1 - Rho) * (1 - P) * (1 - Q) + Rho * (1 - both),
            (1 - Rho) * (P * (1 - Q) + Q * (1 - P)),
            (1 - Rho) * P * Q + Rho * both,
        ];
        return new(
            name ?? "Two coins",
            [Families.Bernoulli(P), Families.Bernoulli(Q)],
            [new([0, 1, 2], total)],
            [.. sizes.Take(2)],
            [sizes[^1]],
            this
        );
    }

    private static IEnumerable<double> Hundredths(int first, int count) =>
        Enumerable.Range(first, count).Select(k => k / 100.0);
}

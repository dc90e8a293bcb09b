using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>The sum of some nodes. It hands their distributions to a <see cref="SumTree"/> as if they were variables.</summary>
internal sealed class SumDistribution(NodeDistribution[] parts, Convolver convolver)
    : NodeDistribution(parts.Sum(part => part.Least), parts.Sum(part => part.Masses.Length - 1) + 1)
{
    private readonly SumTree sum = new(
        new(
            0,
            Array.ConvertAll(parts, part => new Addend([.. Enumerable.Range(0, part.Masses.Length)], part.Masses, 0))
        ),
        convolver
    );

    // For each part, the cumulative distribution of the other parts' sum, once it has been asked for.
    private (double[] Cumulative, int First)[]? others;

    public override void Update()
    {
        Array.ForEach(parts, part => part.Update());
        sum.Update();
        sum.Total.CopyTo(Masses);
        others = null;
    }

    public override void PassDown(double[] function, double[][] slopes)
    {
        double[][] means = sum.ConditionalMeans(function);
        for (int i = 0; i < parts.Length; i++)
            parts[i].PassDown(means[i], slopes);
    }

    public override void PassDown(int from, int end, double[][] slopes)
    {
        others ??= [.. parts.Select((_, i) => (Vectors.RunningSums(sum.Without(i, out int first)), first))];
        for (int i = 0; i < parts.Length; i++)
            parts[i]
                .PassDown(
                    SharesInRange(others[i].Cumulative, from - others[i].First, end - others[i].First, parts[i]),
                    slopes
                );
    }
}

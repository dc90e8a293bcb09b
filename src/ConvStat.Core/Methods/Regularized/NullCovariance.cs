using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Methods.Regularized;

/// <summary>A sampled side's covariance as it would be if the null hypothesis held.</summary>
/// <remarks>
/// A sample that happened to miss a rare value would claim no variance there, and any difference in that cell would
/// look certain. Under the null, the other side is more evidence about this side's sum. So the variables are first
/// adjusted toward it: each EM step shares the other side's observations out among the values that could have made
/// them. The covariance is then that of the adjusted variables.
/// </remarks>
internal sealed class NullCovariance(Comparison comparison, SideDistribution observed)
{
    public const int Steps = 5;

    /// <summary>
    /// The other side counts for at most this many times the smallest sample. With more weight, the values that a small
    /// sample missed would be explained by stretching a large one, whose noise is far smaller.
    /// </summary>
    private const double MostWeight = 3;

    /// <summary>Where all terms have the same size, none can hide another's noise, and this much more weight is safe.</summary>
    private const double WeightIfEven = 3;

    /// <summary>A cell was missed where the null gives it over this many times the mass that the adjusted side does.</summary>
    public const double MissedFactor = 3;

    /// <summary>A small sample beside larger ones is taken to have missed at least this share of one observation.</summary>
    private const double LeastMissed = 0.3;

    /// <summary>Up to this length a mean over the points is quicker than pooling them first.</summary>
    private const int LongestDot = 400;

    /// <summary>In a tree no cell's ratio counts for more than this, or an FFT's noise on it would drown the others.</summary>
    private const double MostRatio = 1e9;

    private readonly Conditionals conditionals = new(comparison.Cells);
    private SideDistribution? adjusted;
    private double[] pooled = [];
    private double[] scratch = [];
    private double[] pointBuffer = [];

    /// <summary>How many observations the other side counts for in the adjustment of this one.</summary>
    public static double OtherSideWeight(Side side, Side other) =>
        Math.Min(
            (MostWeight + WeightIfEven * side.SmallestSize / side.LargestSize) * side.SmallestSize,
            other.IsKnown ? double.MaxValue : other.SmallestSize
        );

    /// <summary>The least mass that counts as missed, as far as the side falls short of the null at all.</summary>
    public static double LeastMissedMass(Side side) => LeastMissed * (1.0 / side.SmallestSize - 1.0 / side.LargestSize);

    /// <param name="target">The other side's distribution over the cells.</param>
    public void AddTo(
        SymmetricMatrix matrix,
        ReadOnlySpan<double> nullCells,
        ReadOnlySpan<double> target,
        double otherWeight
    )
    {
        var side = observed.Side;
        if (side.IsOneVariable)
        {
            matrix.AddMultinomial(nullCells, 1.0 / side.SmallestSize);
            return;
        }
        adjusted ??= SideDistribution.Of(side.Copy(), comparison.Convolver);
        for (int i = 0; i < side.Addends.Length; i++)
            side.Addends[i].Probabilities.CopyTo(adjusted.Side.Addends[i].Probabilities, 0);
        var stage = comparison.Stages.Covariance(observed);
        const double Pass = 1.0 / (Steps + 1);
        for (int step = 0; step < Steps; step++)
        {
            Step(step == 0 ? observed : adjusted, adjusted, target, otherWeight, stage.Part(step * Pass, Pass));
            adjusted.Update();
        }

        comparison.Sides.AddTo(matrix, adjusted, part: stage.Part(Steps * Pass, Pass));
        AddMissedMass(matrix, nullCells, comparison.Cells.Pool(adjusted.Total, side.Offset, ref pooled));
    }

    /// <summary>One EM step. The tree holds its own copy of the probabilities, so all variables move together.</summary>
    [MethodImpl(Jit.Hot)]
    private void Step(
        SideDistribution side,
        SideDistribution next,
        ReadOnlySpan<double> target,
        double otherWeight,
        JobControl part
    )
    {
        var ratio = comparison.Cells.Pool(side.Total, side.Side.Offset, ref pooled);
        for (int c = 0; c < ratio.Length; c++)
            ratio[c] = ratio[c] > 1e-300 ? target[c] / ratio[c] : 0;
        var byPoint = Vectors.Take(ref pointBuffer, side.Total.Length);
        var cellOf = comparison.Cells.CellOf[side.Side.Offset..];
        for (int point = 0; point < byPoint.Length; point++)
            byPoint[point] = ratio[cellOf[point]];
        if (side is not SumTree current)
        {
            StepTree((NodeTree)side, next.Side, byPoint.ToArray(), otherWeight);
            return;
        }

        var means = current.IsLarge ? MeanRatios(current, byPoint.ToArray()) : null;
        for (int i = 0; i < next.Side.Addends.Length; i++)
        {
            var sample = observed.Side.Addends[i];
            double[] f = next.Side.Addends[i].Probabilities;
            part.Check((double)i / next.Side.Addends.Length);
            int first = 0;
            var others = means is null ? current.Without(i, out first) : default;
            bool byCells = others.Length > LongestDot;
            if (byCells)
                conditionals.Condition(current, i);
            for (int j = 0; j < f.Length; j++)
            {
                if (f[j] == 0)
                    continue;
                // A value's share of the target is at most all of it, whatever an FFT's noise makes of a far tail.
                int position = sample.Positions[j];
                double share = Math.Min(
                    1,
                    f[j]
                        * (
                            means?[i][position]
                            ?? (
                                byCells
                                    ? Vectors.Dot(conditionals.Given(position), ratio)
                                    : Vectors.Dot(others, byPoint[(first + position)..])
                            )
                        )
                );
                f[j] = sample.Size * sample.Probabilities[j] + otherWeight * share;
            }
            Vectors.Scale(f, 1 / Vectors.Sum(f));
        }
    }

    /// <summary>A variable that is drawn k times has k shares in each of the other side's observations, so each counts a k-th.</summary>
    private void StepTree(NodeTree current, Side next, double[] byPoint, double otherWeight)
    {
        double[][] slopes = current.Slopes(Array.ConvertAll(byPoint, ratio => Math.Min(ratio, MostRatio)));
        for (int i = 0; i < slopes.Length; i++)
        {
            var (sample, f) = (observed.Side.Addends[i], next.Addends[i].Probabilities);
            for (int j = 0; j < f.Length; j++)
                f[j] = sample.Size * sample.Probabilities[j] + otherWeight * f[j] * slopes[i][j] / sample.Draws;
            Vectors.Scale(f, 1 / Vectors.Sum(f));
        }
    }

    /// <returns>Null where the sides lie so far apart that the FFT's noise on a huge ratio would drown the others.</returns>
    private static double[][]? MeanRatios(SumTree tree, double[] byPoint) =>
        byPoint.Max() <= 1e5 ? tree.ConditionalMeans(byPoint) : null;

    /// <summary>Adds the variance of mass that the null distribution has and the samples missed.</summary>
    private void AddMissedMass(SymmetricMatrix matrix, ReadOnlySpan<double> nullCells, ReadOnlySpan<double> z)
    {
        // The sum of g[c] (e_c - pi)(e_c - pi)' is a multinomial covariance about g plus one outer product.
        var missed = Vectors.Take(ref scratch, z.Length);

        // A sum spreads each observation over many cells. A max or a min does not, so its samples leave more cells too thin.
        double enough = observed.Side.Tree?.All().Any(each => each.Node is Combined { How: not Combination.Sum })
            == true
                ? 1
                : MissedFactor,
            shortfall = 1e-300;
        for (int c = 0; c < z.Length; c++)
            shortfall += Math.Max(nullCells[c] - z[c], 0);
        double part = Math.Min(1, LeastMissedMass(observed.Side) / shortfall);
        for (int c = 0; c < z.Length; c++)
            missed[c] = Math.Max(0, Math.Max(nullCells[c] - enough * z[c], part * (nullCells[c] - z[c])));
        double total = Vectors.Sum(missed);
        if (total < 1e-300)
            return;
        double weight = total / observed.Side.SmallestSize;
        Vectors.Scale(missed, 1 / total);
        matrix.AddMultinomial(missed, weight);
        Vectors.AddScaled(missed, nullCells, -1);
        matrix.AddOuter(missed, weight);
    }
}

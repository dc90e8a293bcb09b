using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Convolution;

/// <summary>
/// How large the difference between two sides is. Pick any threshold, and compare the shares of each side's sums that
/// lie at or below it: the gap is the most by which they differ. Its bounds come from the error at each threshold.
/// </summary>
internal sealed class CumulativeGap
{
    /// <summary>Neighbouring thresholds move together, so a correction for more than this many would be too harsh.</summary>
    private const int MostComparisons = 50;

    private readonly StudentT student;

    [MethodImpl(Jit.Hot)]
    public CumulativeGap(Comparison comparison, Jackknife? jackknife)
    {
        student = jackknife?.Noise.Student ?? StudentT.Normal;
        var blocks = jackknife?.Variances;
        Left = new(comparison, comparison.Left, comparison.LeftPoints, blocks?.LeftCumulative, student);
        Right = new(comparison, comparison.Right, comparison.RightPoints, blocks?.RightCumulative, student);

        // The last term keeps the error positive where neither sample has seen the far side of a threshold.
        double floor = 4 * Math.Pow(comparison.Sizes.Variance, 2);
        Thresholds = new Threshold[comparison.ReachablePoints()];
        for (int point = 0, next = 0; next < Thresholds.Length; point++)
        {
            if (comparison.LeftPoints[point] + comparison.RightPoints[point] <= 0)
                continue;
            double plain = Left.PlainVariances[point] + Right.PlainVariances[point];
            Thresholds[next++] = new(
                point,
                Left.Shares[point] - Right.Shares[point],
                Math.Sqrt(Math.Max(plain, blocks?.CumulativeDifferences[point] ?? 0) + floor),
                Math.Sqrt(plain + floor)
            );
        }
        double greatest = Greatest(0);
        Value = greatest < 1e-14 ? 0 : Math.Min(1, greatest);
        Widest = Array.Find(Thresholds, threshold => threshold.Size >= greatest - 1e-12);
    }

    public CumulativeDistribution Left { get; }

    public CumulativeDistribution Right { get; }

    /// <summary>One for each sum that either side reaches.</summary>
    public Threshold[] Thresholds { get; }

    public double Value { get; }

    /// <summary>The least threshold at which the gap occurs.</summary>
    public Threshold Widest { get; }

    private int Comparisons => Math.Max(1, Math.Min(MostComparisons, Thresholds.Length - 1));

    /// <summary>The lower bound must hold at every threshold at once, and the upper only at the worst one.</summary>
    /// <param name="sign">1 or -1 to count only differences of that sign, and 0 to count both.</param>
    public (double Lower, double Upper) Bounds(double alpha, int sign = 0)
    {
        double down = student.Critical(alpha / Tries(sign)),
            up = student.Critical(alpha);
        return (Math.Min(Value, Math.Max(0, Greatest(-down, sign))), Math.Max(0, Math.Min(1, Greatest(up, sign))));
    }

    /// <summary>The most standard errors by which any threshold exceeds a tolerance, and how many were tried.</summary>
    /// <param name="plain">Take the rows as independent, whatever their blocks.</param>
    public (double Score, StudentT Student, int Tries) Beyond(double tolerance, int sign, bool plain) =>
        (
            Thresholds.Max(at => (at.Counted(sign) - tolerance) / (plain ? at.PlainError : at.Error)),
            plain ? StudentT.Normal : student,
            Tries(sign)
        );

    private int Tries(int sign) => sign == 0 ? 2 * Comparisons : Comparisons;

    /// <summary>The greatest gap at any threshold, once each is moved by so many of its errors.</summary>
    [MethodImpl(Jit.Hot)]
    private double Greatest(double errors, int sign = 0)
    {
        double greatest = double.MinValue;
        foreach (var threshold in Thresholds)
            greatest = Math.Max(greatest, threshold.Counted(sign) + errors * threshold.Error);
        return greatest;
    }

    /// <param name="Difference">The left side's share at or below the point, less the right side's.</param>
    internal readonly record struct Threshold(int Point, double Difference, double Error, double PlainError)
    {
        public double Size => Math.Abs(Difference);

        public double Counted(int sign) => sign == 0 ? Size : sign * Difference;
    }
}

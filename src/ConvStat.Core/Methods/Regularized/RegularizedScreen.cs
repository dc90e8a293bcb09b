using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Methods.Regularized;

/// <summary>Screens the default method. The power sums of the weights stand in for the eigenvalues and the tail.</summary>
internal sealed unsafe class RegularizedScreen
{
    private readonly LanePair pair;
    private readonly CriticalValues critical;
    private readonly int points;
    private readonly LaneCells cells;
    private readonly LaneMatrix covariance;
    private readonly LaneMatrix weights;
    private readonly Lanes* nullPoints,
        spareNull,
        spareLeft,
        spareRight,
        spareSum,
        ratio,
        scales;

    // For each side of several variables, two copies that the EM steps pass between.
    private readonly LaneSide[] leftCopies;
    private readonly LaneSide[] rightCopies;

    public RegularizedScreen(LanePair pair, CriticalValues critical, LaneMemory memory)
    {
        this.pair = pair;
        this.critical = critical;
        points = pair.Points;
        cells = new(memory, points);
        covariance = new(memory, points);
        weights = new(memory, points);
        nullPoints = memory.Take(points);
        spareNull = memory.Take(points);
        spareLeft = memory.Take(points);
        spareRight = memory.Take(points);
        spareSum = memory.Take(points);
        ratio = memory.Take(points);
        scales = memory.Take(points);
        leftCopies = Copies(pair.Left);
        rightCopies = Copies(pair.Right);

        LaneSide[] Copies(LaneSide side) =>
            side.Side.Addends.Length == 1 ? [] : [new(side.Side, points, memory), new(side.Side, points, memory)];
    }

    [MethodImpl(Vectors.Hot)]
    public void Settle(ScreenResult[] results)
    {
        var (left, right, sizes) = (pair.Left, pair.Right, pair.Sizes);
        Lanes leftShare = All(sizes.LeftShare),
            rightShare = All(sizes.RightShare),
            ruledOut = Lanes.Zero;
        for (int c = 0; c < points; c++)
        {
            nullPoints[c] = left.Points[c] * leftShare + right.Points[c] * rightShare;
            ruledOut += left.Points[c] & ~Above(nullPoints[c], 0);
        }
        int trusted = cells.Find(nullPoints, left.Points);
        Lanes* nullCells = cells.Pool(nullPoints, spareNull),
            x = cells.Pool(left.Points, spareLeft),
            y = cells.Pool(right.Points, spareRight);

        covariance.Clear();
        var adjustedLeft = AddAdjusted(left, leftCopies, y, NullCovariance.OtherSideWeight(left.Side, right.Side));
        var adjustedRight = AddAdjusted(right, rightCopies, x, NullCovariance.OtherSideWeight(right.Side, left.Side));
        cells.Pool(covariance);
        AddRest(adjustedLeft, nullCells, sizes.Left);
        if (!sizes.IsFit)
            AddRest(adjustedRight, nullCells, sizes.Right);

        var result = Compare(nullCells, x, y, sizes.Variance).Where(trusted);
        var contradiction = ScreenResult.Against(ruledOut, All(left.Side.LeastContradiction));
        results[0] = new(
            result.Rejected | contradiction.Rejected,
            (result.Settled & contradiction.Settled) | contradiction.Rejected
        );
    }

    /// <summary>Pulls a side of several variables toward the target and adds its covariance.</summary>
    /// <returns>The pulled side, or null for a side of one variable.</returns>
    [MethodImpl(Vectors.Hot)]
    private LaneSide? AddAdjusted(LaneSide observed, LaneSide[] copies, Lanes* target, double otherWeight)
    {
        if (copies.Length == 0)
            return null;
        var current = observed;
        for (int step = 0; step < NullCovariance.Steps; step++)
        {
            Lanes* z = cells.Pool(current.Points, spareSum);
            for (int c = 0; c < points; c++)
                ratio[c] = (target[c] / z[c]) & Above(z[c], 1e-300);
            cells.Spread(ratio);
            copies[step % 2].Step(current, observed, ratio, otherWeight);
            current = copies[step % 2];
        }
        current.AddCovariance(covariance);
        return current;
    }

    /// <summary>Adds the null covariance of a lone variable, or the variance of the mass that a pulled side missed.</summary>
    [MethodImpl(Vectors.Hot)]
    private void AddRest(LaneSide? adjusted, Lanes* p, double size)
    {
        if (adjusted is null)
        {
            covariance.AddMultinomial(p, 1 / size);
            return;
        }
        Lanes* z = cells.Pool(adjusted.Points, spareSum),
            missed = ratio;
        Lanes total = Lanes.Zero,
            share = All(1 / size);
        for (int c = 0; c < points; c++)
            total += missed[c] = Positive(p[c] - z[c] - z[c]) * share;
        if (Bits(Above(total, 0)) == 0)
            return;
        for (int r = 0; r < points; r++)
        {
            Lanes* row = covariance[r];
            var factor = total * p[r] - missed[r];
            for (int c = 0; c <= r; c++)
                row[c] += factor * p[c] - p[r] * missed[c];
            row[r] += missed[r];
        }
    }

    [MethodImpl(Vectors.Hot)]
    private ScreenResult Compare(Lanes* nullCells, Lanes* x, Lanes* y, double v)
    {
        Lanes one = All(1),
            trace = Lanes.Zero;
        for (int c = 0; c < points; c++)
            trace += covariance[c][c];
        var correction = one + All(v * v / 4) / trace;
        Lanes* difference = ratio;
        for (int r = 0; r < points; r++)
        {
            scales[r] = one / Sqrt(nullCells[r] * (v / 4) + All(v * v));
            difference[r] = (x[r] - y[r]) * scales[r];
            Lanes* row = covariance[r];
            var factor = correction * scales[r];
            for (int c = 0; c <= r; c++)
                row[c] *= factor * scales[c];
            row[r] += one;
        }
        var form = covariance.InvertFactor(difference);

        // With the ridge scaled to the identity, the weights are the eigenvalues of the identity less the inverse.
        Lanes sum = Lanes.Zero,
            squares = Lanes.Zero,
            cubes = Lanes.Zero;
        for (int r = 0; r < points; r++)
        {
            Lanes* row = weights[r];
            Lanes diagonal = row[r] = one - covariance.Inverse(r, r),
                beside = Lanes.Zero,
                earlier = Lanes.Zero;
            for (int c = 0; c < r; c++)
            {
                var entry = row[c] = -covariance.Inverse(r, c);
                beside += entry * entry;
                earlier += entry * (entry * weights[c][c] + Dot(row, weights[c], c) * 2);
            }
            sum += diagonal;
            squares += diagonal * diagonal + beside * 2;
            cubes += diagonal * diagonal * diagonal + (diagonal * beside + earlier) * 3;
        }
        var (low, high) = critical.ForWeights(sum, squares, cubes);
        // A covariance near zero has lost its digits here, and may lie on either side of the correction's threshold.
        return ScreenResult
            .Outside(form, low, high)
            .Where(Bits(Above(trace, RegularizedForm.LeastTrace * v) & Above(trace, 1e-6 * v * v) & Above(sum, 1e-4)));
    }
}

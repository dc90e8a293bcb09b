using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>The cells and the null covariance where the sums cover so many points that each lane has cells of its own.</summary>
internal sealed unsafe class WideTerms(LanePair pair, PoolingRule rule, LaneMemory memory)
{
    private readonly double[] lanePoints = new double[pair.Points];
    private readonly int[][] starts =
    [
        .. Enumerable.Range(0, Lanes.Count).Select(_ => new int[PoolingRule.MostCells + 1]),
    ];
    private readonly int[] counts = new int[Lanes.Count];
    private readonly Lanes* startsCell = memory.Take(pair.Points);
    private readonly Lanes* running = memory.Take(pair.Points);
    private readonly WideSide?[] sides = Array.ConvertAll<LaneSide, WideSide?>([pair.Left, pair.Right], side =>
        side.Variables.Length == 1 ? null : new(side, pair.Points, memory)
    );

    /// <returns>The lanes whose cells and covariance do not hang on rounding.</returns>
    [MethodImpl(Jit.Hot)]
    public int Fill(LaneTerms terms, Lanes* nullPoints)
    {
        int first = pair.First,
            length = pair.End - first,
            trusted = 0,
            most = 0;
        Clear(startsCell + first, length);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var points = lanePoints.AsSpan(0, length);
            for (int i = 0; i < points.Length; i++)
                points[i] = Lane(nullPoints + first + i, lane);
            int[] own = starts[lane];
            int count = counts[lane] = rule.FindStarts(points, own, out bool isCloseCall);
            for (int c = 1; c < count; c++)
                Lane(startsCell + (own[c] += first), lane) = 1;
            (own[0], own[count]) = (first, pair.End);
            trusted |= isCloseCall ? 0 : 1 << lane;
            most = Math.Max(most, count);
        }

        terms.Start(most);
        Pool(nullPoints, terms.Null, most);
        Pool(pair.Left.Points, terms.Observed[0], most);
        Pool(pair.Right.Points, terms.Observed[1], most);
        trusted &= sides[0]
            ?.AddTo(terms, 0, starts, counts, NullCovariance.OtherSideWeight(pair.Left.Side, pair.Right.Side))
            ?? -1;
        return trusted
            & (
                sides[1]
                    ?.AddTo(terms, 1, starts, counts, NullCovariance.OtherSideWeight(pair.Right.Side, pair.Left.Side))
                ?? -1
            );
    }

    /// <summary>A running total that begins again with each cell ends that cell with its mass.</summary>
    [MethodImpl(Jit.Hot)]
    private void Pool(Lanes* points, Lanes* cells, int most)
    {
        LaneBounds.Assert(points, pair.End);
        var total = Lanes.Zero;
        for (int point = pair.First, end = pair.End; point < end; point++)
            running[point] = total = (total & Below(startsCell[point], 0.5)) + points[point];
        Clear(cells, most);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            int[] own = starts[lane];
            for (int c = 0; c < counts[lane]; c++)
                Lane(cells + c, lane) = Lane(running + own[c + 1] - 1, lane);
        }
    }
}

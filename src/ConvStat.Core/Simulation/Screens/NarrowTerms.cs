using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>
/// The cells and the null covariance where the sums cover too few points to be pooled. Each point is then a cell in every
/// lane, so all the work runs across the lanes.
/// </summary>
internal sealed unsafe class NarrowTerms(LanePair pair, LaneMemory memory)
{
    private const int Most = PoolingRule.MostUnpooled;

    private readonly LaneCells cells = new(memory, Most);
    private readonly Lanes* ratio = LaneSeries.Padded(memory, Most);
    private readonly Lanes* shares = memory.Take(Most + 4);

    // For each side of several variables, two copies that the EM steps pass between.
    private readonly LaneSide[][] copies = Array.ConvertAll<LaneSide, LaneSide[]>([pair.Left, pair.Right], side =>
        side.Variables.Length == 1 ? [] : [new(side.Side, pair.Points, memory), new(side.Side, pair.Points, memory)]
    );

    /// <returns>The lanes whose cells do not hang on rounding.</returns>
    [MethodImpl(Jit.Hot)]
    public int Fill(LaneTerms terms, Lanes* nullPoints)
    {
        LaneBounds.Assert(nullPoints, pair.End);
        int origin = pair.First;
        terms.Start(pair.End - origin);
        int trusted = cells.Find(nullPoints + origin, pair.Left.Points + origin, terms.Count);
        cells.Pool(nullPoints + origin, terms.Null);
        cells.Pool(pair.Left.Points + origin, terms.Observed[0]);
        cells.Pool(pair.Right.Points + origin, terms.Observed[1]);
        Adjust(terms, 0, pair.Left, pair.Right, origin);
        Adjust(terms, 1, pair.Right, pair.Left, origin);
        cells.Pool(terms.Covariance);
        return trusted;
    }

    [MethodImpl(Jit.Hot)]
    private void Adjust(LaneTerms terms, int side, LaneSide observed, LaneSide other, int origin)
    {
        if (copies[side].Length == 0)
            return;
        Lanes* z = terms.Adjusted[side],
            target = terms.Observed[1 - side];
        var current = observed;
        for (int step = 0; step < NullCovariance.Steps; step++)
        {
            cells.Pool(current.Points + origin, z);
            for (int c = 0; c < terms.Count; c++)
                ratio[c] = (target[c] / z[c]) & Above(z[c], 1e-300);
            cells.Spread(ratio);
            Step(
                current,
                copies[side][step % 2],
                observed,
                origin,
                NullCovariance.OtherSideWeight(observed.Side, other.Side)
            );
            current = copies[side][step % 2];
        }
        cells.Pool(current.Points + origin, z);
        current.AddCovariance(terms.Covariance, origin);
    }

    /// <summary>One EM step, as <see cref="NullCovariance"/> takes it.</summary>
    [MethodImpl(Jit.Hot)]
    private void Step(LaneSide current, LaneSide next, LaneSide observed, int origin, double otherWeight)
    {
        current.UpdateOthers();
        for (int i = 0; i < next.Variables.Length; i++)
        {
            LaneSeries sample = observed.Variables[i],
                others = current.Others[i];
            next.Variables[i].SetWindow(sample.First, sample.End);
            int count = sample.End - sample.First,
                length = others.End - others.First;
            Lanes* x = sample.Values + sample.First,
                f = current.Variables[i].Values + sample.First,
                moved = next.Variables[i].Values + sample.First;
            Lanes* ratios = ratio + (observed.Side.Offset + sample.First + others.First - origin);
            for (int j = 0; j < count; j += 4)
                LaneSeries.SlidingDots(others.Values + others.First, 1, ratios + j, length, shares + j);
            Lanes total = Lanes.Zero,
                size = All(observed.Side.Addends[i].Size);
            for (int j = 0; j < count; j++)
                total += moved[j] = x[j] * size + f[j] * otherWeight * shares[j];
            total = All(1) / total;
            for (int j = 0; j < count; j++)
                moved[j] *= total;
        }
        next.UpdateSum();
    }
}

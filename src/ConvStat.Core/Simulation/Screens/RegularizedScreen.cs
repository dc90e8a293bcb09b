using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>Screens the default method, in the steps of <see cref="RegularizedStatistic"/>.</summary>
internal sealed unsafe class RegularizedScreen
{
    private readonly LanePair pair;
    private readonly LaneTerms terms;
    private readonly NarrowTerms narrow;
    private readonly WideTerms? wide;
    private readonly LaneForm form;
    private readonly Lanes* nullPoints;
    private readonly Lanes* missed;
    private readonly bool shrinksRareCells;

    public RegularizedScreen(LanePair pair, bool ordered, CriticalValues critical, LaneMemory memory)
    {
        this.pair = pair;
        shrinksRareCells = ordered && RareEvents.Applies(pair.Left.Side, pair.Right.Side);
        int mostCells = Math.Min(pair.Points, PoolingRule.MostCells);
        terms = new(memory, mostCells);
        narrow = new(pair, memory);
        wide =
            pair.Points > PoolingRule.MostUnpooled
                ? new(pair, RegularizedStatistic.Pooling(pair.Sizes, ordered), memory)
                : null;
        form = new(memory, mostCells, critical, pair.Sizes.Variance, ordered);
        nullPoints = memory.Take(pair.Points);
        missed = memory.Take(mostCells);
    }

    [MethodImpl(Jit.Hot)]
    public void Settle(ScreenResult[] results)
    {
        LaneBounds.Assert(nullPoints, pair.End);
        var (left, right, sizes) = (pair.Left, pair.Right, pair.Sizes);
        Lanes leftShare = All(sizes.LeftShare),
            rightShare = All(sizes.RightShare),
            ruledOut = Lanes.Zero;
        for (int point = pair.First, end = pair.End, last = pair.Grid.Last; point < end; point++)
        {
            nullPoints[point] = left.Points[point] * leftShare + right.Points[point] * rightShare;
            if (point <= last)
                ruledOut += left.Points[point] & ~Above(nullPoints[point], 0);
        }

        int trusted =
            pair.End - pair.First <= PoolingRule.MostUnpooled
                ? narrow.Fill(terms, nullPoints)
                : wide!.Fill(terms, nullPoints);
        AddRest(left, terms.Adjusted[0]);
        if (!sizes.IsFit)
            AddRest(right, terms.Adjusted[1]);
        var result = form.Settle(terms).Where(trusted);

        // Shrinking only lowers the form, so what is not rejected stays settled.
        if (shrinksRareCells && result.Rejected != 0)
            result = result.Where(~(result.Rejected & MayShrink()));
        var contradiction = ScreenResult.Against(ruledOut, All(left.Side.LeastContradiction));
        results[0] = new(
            result.Rejected | contradiction.Rejected,
            (result.Settled & contradiction.Settled) | contradiction.Rejected
        );
    }

    /// <summary>Adds the null covariance of a lone variable, or the variance of the mass that an adjusted side missed.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddRest(LaneSide side, Lanes* z)
    {
        Lanes* p = terms.Null;
        if (side.Variables.Length == 1)
        {
            terms.Covariance.AddMultinomial(p, 1.0 / side.Side.SmallestSize);
            return;
        }

        Lanes total = Lanes.Zero,
            share = All(1.0 / side.Side.SmallestSize),
            shortfall = All(1e-300);
        for (int c = 0; c < terms.Count; c++)
            shortfall += Positive(p[c] - z[c]);
        Lanes part = All(NullCovariance.LeastMissedMass(side.Side)) / shortfall;
        part = Choose(Above(part, 1), All(1), part);
        for (int c = 0; c < terms.Count; c++)
        {
            Lanes clear = Positive(p[c] - z[c] * NullCovariance.MissedFactor),
                least = part * (p[c] - z[c]);
            total += missed[c] = Choose(Above(clear, least), clear, least) * share;
        }

        if (Bits(Above(total, 0)) == 0)
            return;
        for (int r = 0; r < terms.Count; r++)
        {
            Lanes* row = terms.Covariance[r];
            Lanes own = p[r],
                factor = total * own - missed[r];
            for (nint c = 0; c <= r; c++)
                row[c] += factor * p[c] - own * missed[c];
            row[r] += missed[r];
        }
    }

    /// <summary>The lanes in which <see cref="RareEvents"/> could shrink the form, however its limits round.</summary>
    [MethodImpl(Jit.Hot)]
    private int MayShrink()
    {
        const double Slack = 1 + 1e-9;
        double v = pair.Sizes.Variance,
            thin = RareEvents.MostExpected / pair.Sizes.Smallest;
        Lanes hasDominant = Lanes.Zero,
            rare = Lanes.Zero,
            surelyRareMass = Lanes.Zero,
            kept = All(-RareEvents.KeptPerCommonCell);
        for (int c = 0; c < terms.Count; c++)
            hasDominant |= Above(terms.Null[c], RareEvents.Dominant / Slack);
        for (int c = 0; c < terms.Count; c++)
        {
            Lanes mass = terms.Null[c],
                difference = terms.Observed[0][c] - terms.Observed[1][c];
            var mayBeRare =
                (Below(mass, RareEvents.RareShare * Slack) | (hasDominant & Below(mass, 0.5)))
                & Below(mass, thin * Slack);
            rare += (difference * difference / (mass * ((1 + RegularizedForm.Ridge) * v) + All(v * v))) & mayBeRare;
            kept += All(RareEvents.KeptPerCommonCell) & ~mayBeRare;
            surelyRareMass += mass & Below(mass, Math.Min(RareEvents.RareShare, thin) / Slack);
        }
        return Bits(Above(rare * Slack, Positive(kept)) & Below(surelyRareMass, (1 - RareEvents.Dominant) * Slack));
    }
}

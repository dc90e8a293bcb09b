using System.Runtime.CompilerServices;
using ConvStat.Methods.Wald;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>Screens Wald: by a Cholesky factor where the covariance has full rank, and otherwise by its spectrum.</summary>
internal sealed unsafe class WaldScreen(LanePair pair, int?[] ranks, CriticalValues critical, LaneMemory memory)
{
    /// <summary>Beyond this many points, Jacobi rotations on all lanes cost more than the plain test on each.</summary>
    private const int MostRotated = 20;

    /// <summary>A generous bound on the rounding error of the covariance, once it is scaled to entries near 1.</summary>
    private const double Rounding = 4e-15;

    private readonly int points = pair.Points;
    private readonly double scale =
        1
        / pair.Left.Side.Addends.Concat(pair.Right.Side.Addends)
            .Where(addend => addend.Size > 0)
            .Sum(addend => 1.0 / addend.Size);
    private readonly LaneMatrix covariance = new(memory, pair.Points);
    private readonly LaneMatrix factor = new(memory, pair.Points);
    private readonly LaneSpectrum spectrum = new(memory, pair.Points);
    private readonly Lanes* difference = memory.Take(pair.Points);
    private readonly Lanes* centred = memory.Take(pair.Points);
    private readonly Lanes* filled = memory.Take(pair.Points);
    private readonly double[] criticalAtRanks = Array.ConvertAll(ranks, rank =>
        rank is { } given ? ChiSquare.Critical(critical.Alpha, given) : 0
    );
    private Lanes squaredLength;
    private int? converged;

    [MethodImpl(Jit.Hot)]
    public void Settle(ScreenResult[] results)
    {
        LaneBounds.Assert(pair.Left.Points, pair.Points);
        LaneBounds.Assert(pair.Right.Points, pair.Points);
        covariance.Clear();
        pair.Left.AddCovariance(covariance, 0);
        if (!pair.Sizes.IsFit)
            pair.Right.AddCovariance(covariance, 0);
        for (int c = 0; c < points; c++)
            difference[c] = pair.Left.Points[c] - pair.Right.Points[c];
        squaredLength = Dot(difference, difference, points) * scale;
        converged = null;
        for (int i = 0; i < ranks.Length; i++)
            results[i] = AtRank(ranks[i], criticalAtRanks[i]).Where(pair.WithinOpenEnd());
    }

    /// <param name="criticalAtRank">The critical value for a given rank.</param>
    [MethodImpl(Jit.Hot)]
    private ScreenResult AtRank(int? rank, double criticalAtRank)
    {
        var result = converged is null && !(rank < points - 1) ? AtFullRank(rank, criticalAtRank) : default;
        if (result.Settled == (1 << Lanes.Count) - 1 || points > MostRotated)
            return result;
        converged ??= spectrum.Solve(covariance, difference, scale);
        var more = FromSpectrum(rank, criticalAtRank).Where(converged.Value);
        return new((result.Rejected & result.Settled) | (more.Rejected & more.Settled), result.Settled | more.Settled);
    }

    [MethodImpl(Jit.Hot)]
    private ScreenResult AtFullRank(int? rank, double criticalAtRank)
    {
        // The covariance is null on the empty cells and on equal masses in the others. Filling those directions in
        // makes it invertible, and changes nothing once the difference has no part in them.
        Lanes one = All(1),
            count = Lanes.Zero,
            mean = Lanes.Zero;
        for (int c = 0; c < points; c++)
        {
            filled[c] =
                one & Above(pair.Sizes.IsFit ? pair.Left.Points[c] : pair.Left.Points[c] + pair.Right.Points[c], 0);
            count += filled[c];
            mean += difference[c] * filled[c];
        }
        var share = one / count;
        for (int r = 0; r < points; r++)
        {
            centred[r] = (difference[r] - mean * share) * filled[r];
            Lanes* from = covariance[r],
                to = factor[r];
            var weight = share * filled[r];
            for (int c = 0; c <= r; c++)
                to[c] = from[c] * scale + weight * filled[c];
            to[r] += one - filled[r];
        }
        var statistic = factor.InvertFactor(centred) * scale;

        // The inverse's trace bounds the least eigenvalue from below.
        var trace = Lanes.Zero;
        for (int c = 0; c < points; c++)
            trace += factor.Inverse(c, c);
        var error = (statistic + squaredLength + Sqrt(statistic * squaredLength * trace)) * trace * (points * Rounding);
        return ScreenResult
            .Against(statistic, rank is null ? critical.At(count - one) : All(criticalAtRank), error)
            .Where(Bits(Below(trace, 0.01 / WaldForm.RankTolerance) & Above(count, 1)));
    }

    [MethodImpl(Jit.Hot)]
    private ScreenResult FromSpectrum(int? rank, double criticalAtRank)
    {
        Lanes* values = spectrum.Values;
        Lanes threshold = values[0] * WaldForm.RankTolerance,
            rounding = All(Rounding);
        Lanes statistic = Lanes.Zero,
            count = Lanes.Zero,
            fragility = Lanes.Zero,
            clear = Above(values[0], 1e-9);
        for (int j = 0; j < spectrum.Size && !(j >= rank); j++)
        {
            var counts = Above(values[j], threshold * 2 + rounding * 10);
            clear &= counts | Above(threshold * 0.5 - rounding, values[j]);
            statistic += (spectrum.Coordinates[j] * spectrum.Coordinates[j] / values[j]) & counts;
            count += All(1) & counts;
            // Rounding turns the last eigenvector that counts toward the next, the more so the closer they are.
            fragility = Choose(counts, values[j] * (values[j] - Positive(values[j + 1])), fragility);
        }
        var error = squaredLength * (10 * Rounding) / fragility;
        return ScreenResult
            .Against(statistic * scale, rank is null ? critical.At(count) : All(criticalAtRank), error)
            .Where(Bits(clear));
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>
/// <see cref="RegularizedForm"/> for each lane. Eigenvalues are slow to find, but the sums of their first powers are
/// traces, and those bracket the critical value closely enough to settle most replicates.
/// </summary>
internal sealed unsafe class LaneForm(LaneMemory memory, int mostCells, CriticalValues critical, double v, bool ordered)
{
    private readonly LaneMatrix squareRoom = new(memory, mostCells);
    private readonly Lanes* scales = memory.Take(mostCells);
    private readonly Lanes* difference = memory.Take(mostCells);
    private readonly Lanes* location = memory.Take(mostCells);
    private readonly Lanes* spread = memory.Take(mostCells);
    private readonly Lanes* scratch = memory.Take(4 * mostCells + 4);

    /// <summary>Destroys the covariance.</summary>
    [MethodImpl(Jit.Hot)]
    public ScreenResult Settle(LaneTerms terms)
    {
        LaneBounds.Assert(difference, terms.Count);
        var matrix = terms.Covariance;
        int size = matrix.Size;
        var trace = Lanes.Zero;
        for (int c = 0; c < size; c++)
            trace += matrix[c][c];

        // With the ridge scaled to the identity, the weights are the eigenvalues of the identity less the inverse.
        Scale(terms, All(1) + All(RegularizedForm.Continuity * v * v) / trace);
        bool scored = ordered && size > OrderScores.LeastDegrees;
        var scoreCovariance = scored ? Score(terms) : default;
        for (int c = 0; c < size; c++)
            matrix[c][c] += All(1);
        matrix.Sweep(scratch);

        Lanes form = Lanes.Zero,
            sum = Lanes.Zero,
            squares = Lanes.Zero;
        for (int r = 0; r < size; r++)
        {
            Lanes* row = matrix[r];
            Lanes beside = Lanes.Zero,
                along = Lanes.Zero;
            for (nint c = 0; c < r; c++)
            {
                beside += row[c] * row[c];
                along += row[c] * difference[c];
            }
            form -= difference[r] * (row[r] * difference[r] + along * 2);
            sum += row[r] += All(1);
            squares += row[r] * row[r] + beside * 2;
        }

        // A covariance near zero has lost its digits here, and may lie on either side of the correction's threshold.
        int trusted = Bits(
            Above(trace, RegularizedForm.LeastTrace * v) & Above(trace, 1e-6 * v * v) & Above(sum, 1e-4)
        );
        var added = scored ? Boost(matrix, scoreCovariance, sum, squares, ref form) : default;

        // No weight exceeds 1, which bounds the sum of cubes without the work of finding it.
        var result =
            size > 4
                ? Compare(form, sum + added.Sum, squares + added.Squares, squares + added.Cubes).Where(trusted)
                : default;
        if (result.Settled == trusted)
            return result;

        var (cubes, fourths) = HigherSums(matrix);
        (sum, squares, cubes, fourths) = (
            sum + added.Sum,
            squares + added.Squares,
            cubes + added.Cubes,
            fourths + added.Fourths
        );
        var (rejected, settled) = Compare(form, sum, squares, cubes).Where(trusted);
        for (int lane = 0, open = trusted & ~settled; open >> lane != 0; lane++)
        {
            if (
                (open >> lane & 1) != 0
                && critical.Decide(
                    form[lane],
                    (added.Greatest[lane], added.Next[lane]),
                    (sum[lane], squares[lane], cubes[lane], fourths[lane])
                )
                    is { } rejects
            )
                (rejected, settled) = (rejects ? rejected | 1 << lane : rejected, settled | 1 << lane);
        }
        return new(rejected, settled);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ScreenResult Compare(Lanes form, Lanes sum, Lanes squares, Lanes cubes)
    {
        var (low, high) = critical.ForWeights(sum, squares, cubes);
        return ScreenResult.Outside(form, low, high);
    }

    /// <summary>The sums of the weights' cubes and fourth powers, from the square of their matrix.</summary>
    [MethodImpl(Jit.Hot)]
    private (Lanes Cubes, Lanes Fourths) HigherSums(in LaneMatrix weights)
    {
        int size = weights.Size,
            r = 0;
        var square = squareRoom.Resized(size);
        square.Clear();
        weights.Mirror();
        scratch[0] = scratch[1] = scratch[2] = scratch[3] = All(1);
        for (; r + 4 <= size; r += 4)
            square.AddOuters(weights[r], weights.Stride, 0, size, scratch, 1);
        for (; r < size; r++)
            square.AddOuter(weights[r], 0, size, All(1));
        Lanes cubes = Lanes.Zero,
            fourths = Lanes.Zero;
        for (r = 0; r < size; r++)
        {
            cubes += Dot(square[r], weights[r], r) * 2 + square[r][r] * weights[r][r];
            fourths += Dot(square[r], square[r], r) * 2 + square[r][r] * square[r][r];
        }
        return (cubes, fourths);
    }

    [MethodImpl(Jit.Hot)]
    private void Scale(LaneTerms terms, Lanes correction)
    {
        Lanes* x = terms.Observed[0],
            y = terms.Observed[1];
        for (int r = 0; r < terms.Count; r++)
        {
            scales[r] = All(1) / Sqrt(terms.Null[r] * (RegularizedForm.Ridge * v) + All(v * v));
            difference[r] = (x[r] - y[r]) * scales[r];
            Lanes* row = terms.Covariance[r];
            var factor = correction * scales[r];
            for (nint c = 0; c <= r; c++)
                row[c] *= factor * scales[c];
        }
    }

    /// <summary>Sets the scores as <see cref="OrderScores"/> does, in the scaled coordinates.</summary>
    /// <returns>Their covariance.</returns>
    [MethodImpl(Jit.Hot)]
    private Pair Score(LaneTerms terms)
    {
        int size = terms.Count;
        Lanes* p = terms.Null;
        Lanes below = All(v / 2),
            locationMean = Lanes.Zero,
            spreadMean = Lanes.Zero,
            least = All(v / 4 / (1 + v) / (1 + v));
        for (int c = 0; c < size; c++)
        {
            Lanes rank = (below + p[c] * 0.5) * (1 / (1 + v)),
                width = rank * (All(1) - rank);
            below += p[c];
            location[c] = (rank + rank - All(1)) / Sqrt(Sqrt(Choose(Above(width, least), width, least)));
            spread[c] = location[c] * location[c];
            locationMean += location[c] * p[c];
            spreadMean += spread[c] * p[c];
        }
        Lanes first = All(v * v),
            shared = Lanes.Zero,
            second = first;
        for (int c = 0; c < size; c++)
        {
            Lanes a = location[c] - locationMean,
                b = spread[c] - spreadMean,
                ridge = p[c] * (RegularizedForm.Ridge * v),
                unscale = All(1) / scales[c];
            first += a * a * ridge;
            shared += a * b * ridge;
            second += b * b * ridge;
            location[c] = a * unscale;
            spread[c] = b * unscale;
        }

        terms.Covariance.Multiply(location, spread, scratch, scratch + size);
        var raw = Pair.Of(location, spread, scratch, scratch + size, size);
        var firstScale = All(1) / Sqrt(first + raw.A);
        var slope = (shared + raw.B) * firstScale * firstScale;
        var secondScale = All(1) / Sqrt(second + raw.C - slope * (shared + raw.B));
        for (int c = 0; c < size; c++)
        {
            spread[c] = (spread[c] - slope * location[c]) * secondScale;
            location[c] *= firstScale;
        }
        return new(
            raw.A * firstScale * firstScale,
            (raw.B - slope * raw.A) * firstScale * secondScale,
            (raw.C - slope * (raw.B * 2 - slope * raw.A)) * secondScale * secondScale
        );
    }

    /// <summary>Adds the scores to the form.</summary>
    [MethodImpl(Jit.Hot)]
    private Boosted Boost(in LaneMatrix weights, in Pair covariance, Lanes sum, Lanes squares, ref Lanes form)
    {
        int size = weights.Size;
        var boost = squares / sum * Sqrt(Positive(sum * sum / squares - All(OrderScores.LeastDegrees)));
        Lanes shift = Dot(location, difference, size),
            stretch = Dot(spread, difference, size);
        form += boost * (shift * shift + stretch * stretch * OrderScores.SpreadWeight);

        // With W the matrix of the weights, C W = C - W. So g(k), the scores' form in C W^k, follows from g(k - 1).
        Lanes* a = scratch,
            b = scratch + size;
        weights.Multiply(location, spread, a, b);
        var g0 = covariance.Weighted(boost);
        var g1 = g0.Less(Pair.Of(location, spread, a, b, size).Weighted(boost));
        var g2 = g1.Less(Pair.Of(a, b, a, b, size).Weighted(boost));
        weights.Multiply(a, b, b + size, b + 2 * size);
        var g3 = g2.Less(Pair.Of(a, b, b + size, b + 2 * size, size).Weighted(boost));
        var squared = g0.Squared();
        // Each score makes one large weight: its own, on top of the mean of the weights that it lies along. A slight
        // boost leaves it among the others.
        var (greatest, next) = g0.Eigenvalues();
        var underGreatest = Choose(
            Above(greatest, next * 1.01),
            (g0.Dot(g1) - next * g1.Trace) / ((greatest - next) * greatest),
            g1.Trace / g0.Trace
        );
        return new(
            g0.Trace,
            g1.Trace * 2 + squared.Trace,
            (g2.Trace + g0.Dot(g1)) * 3 + squared.Dot(g0),
            (g3.Trace + g0.Dot(g2) + squared.Dot(g1)) * 4 + g1.Dot(g1) * 2 + squared.Dot(squared),
            (greatest + underGreatest) & Above(greatest, 0.2),
            (next + (g1.Trace - underGreatest * greatest) / next) & Above(next, 0.2)
        );
    }

    /// <summary>What the scores add to the sums of the weights' powers, and roughly the two weights that they make.</summary>
    private readonly record struct Boosted(
        Lanes Sum,
        Lanes Squares,
        Lanes Cubes,
        Lanes Fourths,
        Lanes Greatest,
        Lanes Next
    );

    /// <summary>A symmetric 2 by 2 matrix over the two scores: A and C on the diagonal, and B beside it.</summary>
    private readonly record struct Pair(Lanes A, Lanes B, Lanes C)
    {
        public Lanes Trace => A + C;

        public static Pair Of(Lanes* first, Lanes* second, Lanes* timesFirst, Lanes* timesSecond, int size) =>
            new(
                Simd.Dot(first, timesFirst, size),
                Simd.Dot(first, timesSecond, size),
                Simd.Dot(second, timesSecond, size)
            );

        public Pair Weighted(Lanes boost) =>
            new(A * boost, B * boost * Math.Sqrt(OrderScores.SpreadWeight), C * boost * OrderScores.SpreadWeight);

        public Pair Less(in Pair other) => new(A - other.A, B - other.B, C - other.C);

        public (Lanes Greater, Lanes Lesser) Eigenvalues()
        {
            var reach = Sqrt((A - C) * (A - C) + B * B * 4);
            return ((Trace + reach) * 0.5, (Trace - reach) * 0.5);
        }

        public Pair Squared() => new(A * A + B * B, B * (A + C), B * B + C * C);

        /// <summary>The trace of the product.</summary>
        public Lanes Dot(in Pair other) => A * other.A + B * other.B * 2 + C * other.C;
    }
}

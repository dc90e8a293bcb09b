using System.Buffers;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>
/// Measures how much the estimates vary without assuming independent rows: it leaves one run out of every variable,
/// convolves again, and sees how far the estimates move. Leaving a run out of all variables together also covers
/// variables that come from the same rows.
/// </summary>
internal sealed class Jackknife
{
    /// <summary>A fleet's small tests share their largest buffer. One for a long grid is not kept.</summary>
    private static readonly ArrayPool<double> Pool = ArrayPool<double>.Create(1 << 16, Environment.ProcessorCount);

    private long[] countBuffer = [];

    [MethodImpl(Jit.Hot)]
    public Jackknife(Comparison whole, RunNoise noise)
    {
        Noise = noise;
        var part = new Comparison(whole.Grid, whole.Left.Side.Copy(), whole.Right.Side.Copy(), whole.Control.Silent);
        Variances = Estimates.Zeros(whole.Cells.Count, whole.Grid.Length);

        // A grid may be long and the clusters many, so the runs' moves are added up as they come, and never all held.
        int count = noise.Runs.Count,
            sums = noise.UsesWaves ? noise.Parts : 1;
        double[][] weights = noise.UsesWaves
            ? [.. Enumerable.Range(0, sums).Select(noise.Weights)]
            :
            [
                [.. Enumerable.Repeat(1.0, count)],
            ];
        int points = whole.Grid.Length;
        double[] totals = Pool.Rent(2 * sums * points);
        Array.Clear(totals, 0, 2 * sums * points);
        var (differences, measures) = (new double[count][], new double[count][]);
        var stage = whole.Stages.Jackknife;
        for (int run = 0; run < count; run++)
        {
            stage.Check((double)run / count);
            LeaveOut(run, whole.Left.Side, part.Left.Side);
            LeaveOut(run, whole.Right.Side, part.Right.Side);
            part.Update();
            measures[run] = whole.Derived?.Measure(part) ?? [];
            Vectors.AddScaled(part.LeftPoints, whole.LeftPoints, -1);
            Vectors.AddScaled(part.RightPoints, whole.RightPoints, -1);
            for (int i = 0; i < sums; i++)
            {
                Vectors.AddScaled(Left(i), part.LeftPoints, weights[i][run]);
                Vectors.AddScaled(Right(i), part.RightPoints, weights[i][run]);
            }
            if (!noise.UsesWaves)
                differences[run] = Variances.AddSquares(
                    part.LeftPoints,
                    part.RightPoints,
                    whole.Cells,
                    (count - 1.0) / count
                );
        }

        MeasureVariances =
        [
            .. measures[0].Select((first, i) => noise.Variance(Array.ConvertAll(measures, each => each[i] - first))),
        ];
        if (noise.UsesWaves)
        {
            CellRows = new double[sums][];
            for (int wave = 0; wave < sums; wave++)
                CellRows[wave] = Variances.AddSquares(Left(wave), Right(wave), whole.Cells, 1);
        }
        else
        {
            Variances.AddSquares(Left(0), Right(0), whole.Cells, -(count - 1.0) / count / count);
            CellRows = noise.Rows(differences);
        }
        var fitted = whole.Fitted is null ? null : new FittedDirections(whole);
        Array.ForEach(CellRows, row => fitted?.RemoveFrom(row));
        Pool.Return(totals);

        Span<double> Left(int sum) => totals.AsSpan(2 * sum * points, points);
        Span<double> Right(int sum) => totals.AsSpan((2 * sum + 1) * points, points);
    }

    public RunNoise Noise { get; }

    /// <summary>The variance of each estimate.</summary>
    public Estimates Variances { get; }

    /// <summary>Those of the comparison's <see cref="Comparison.Derived"/> estimates.</summary>
    public double[] MeasureVariances { get; }

    /// <summary>The rows of Z for the difference over the cells.</summary>
    public double[][] CellRows { get; }

    [MethodImpl(Jit.Hot)]
    private void LeaveOut(int run, Side whole, Side part)
    {
        for (int i = 0; i < whole.Addends.Length && !whole.IsKnown; i++)
        {
            var (addend, kept) = (whole.Addends[i], part.Addends[i].Probabilities);
            var counts = Vectors.Take(ref countBuffer, kept.Length);
            addend.Counts.AsSpan().CopyTo(counts);
            long size = addend.Size;
            for (var (at, end) = Noise.Runs.BlocksIn(run, addend.Blocks!); at < end; at++)
            {
                var block = addend.Blocks!.Blocks[at];
                size -= block.Size;
                for (int j = 0; j < block.Indexes.Length; j++)
                    counts[block.Indexes[j]] -= block.Counts[j];
            }
            for (int j = 0; j < kept.Length; j++)
                kept[j] = counts[j] / (double)size;
        }
    }

    /// <summary>The variance of everything that a result gives an error for.</summary>
    internal sealed record Estimates(
        double[] LeftCells,
        double[] RightCells,
        double[] CellDifferences,
        double[] LeftCumulative,
        double[] RightCumulative,
        double[] CumulativeDifferences,
        double[] LeftPoints
    )
    {
        public static Estimates Zeros(int cells, int points) =>
            new(
                new double[cells],
                new double[cells],
                new double[cells],
                new double[points],
                new double[points],
                new double[points],
                new double[points]
            );

        /// <summary>Adds a multiple of the squares of what a move of both sides does to each estimate.</summary>
        /// <returns>What it does to the difference over the cells.</returns>
        [MethodImpl(Jit.Hot)]
        public double[] AddSquares(
            ReadOnlySpan<double> left,
            ReadOnlySpan<double> right,
            CellPartition cells,
            double factor
        )
        {
            double x = 0,
                y = 0;
            for (int point = 0; point < left.Length; point++)
            {
                (x, y) = (x + left[point], y + right[point]);
                Add(ref LeftPoints[point], left[point]);
                Add(ref LeftCumulative[point], x);
                Add(ref RightCumulative[point], y);
                Add(ref CumulativeDifferences[point], x - y);
            }
            double[] difference = [],
                others = [];
            cells.Pool(left, 0, ref difference);
            cells.Pool(right, 0, ref others);
            for (int c = 0; c < difference.Length; c++)
            {
                Add(ref LeftCells[c], difference[c]);
                Add(ref RightCells[c], others[c]);
                Add(ref CellDifferences[c], difference[c] -= others[c]);
            }
            return difference;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            void Add(ref double variance, double move) =>
                variance = variance + factor * move * move is > 0 and var sum ? sum : 0;
        }
    }
}

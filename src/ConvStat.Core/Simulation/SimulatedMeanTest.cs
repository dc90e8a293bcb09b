using System.Numerics;
using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Methods;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using ConvStat.Sides;
using MathNet.Numerics;

namespace ConvStat.Simulation;

/// <summary>The <see cref="MeanTest"/> on a batch's counts. It needs no convolution, and runs beside the screens.</summary>
internal sealed class SimulatedMeanTest
{
    /// <summary>Critical values are kept up to these degrees of freedom. Those beyond lie between the last and the normal's.</summary>
    private const int MostDegrees = 64;

    private readonly PlannedTest test;
    private readonly SizePair sizes;
    private readonly double tail;

    /// <summary>Whether this is the method Mean, which guards its variance only for sparse samples.</summary>
    private bool IsAlone => test.Method is MeanMethod.Simulated;
    private readonly double[] critical;
    private readonly (Addend Truth, int Variable, int Sign)[] variables;

    // A Fit's known side: its mean and variance in grid points, its first point, and the step of its values.
    private readonly (double Mean, double Variance, long Least, long Step) known;

    // For each variable and replicate, the mean of its positions and their variance.
    private readonly double[] means,
        variances;

    private SimulatedMeanTest(PlannedTest test, Side right, double share)
    {
        (this.test, sizes, tail) = (
            test,
            new(test.Left.Truth.SmallestSize, right.SmallestSize),
            share * test.Design.Alpha / 2
        );
        critical =
        [
            .. Enumerable
                .Range(0, MostDegrees + 2)
                .Select(degrees =>
                    new StudentT(degrees > MostDegrees ? double.PositiveInfinity : Math.Max(1, degrees)).Critical(tail)
                ),
        ];
        variables = [.. Of(test.Left, 1), .. test.Right is null ? [] : Of(test.Right, -1)];
        (means, variances) = (new double[variables.Length * Batch.Size], new double[variables.Length * Batch.Size]);
        known = (right.Offset, 0, right.Offset, 0);
        if (test.Right is not null)
            return;
        var (points, masses) = (right.Addends[0].Positions, right.Addends[0].Probabilities);
        double mean = points.Select((point, j) => point * masses[j]).Sum();
        known = (
            mean,
            points.Select((point, j) => (point - mean) * (point - mean) * masses[j]).Sum(),
            points[0],
            points.Aggregate(0L, (step, point) => Euclid.GreatestCommonDivisor(step, point - points[0]))
        );

        static IEnumerable<(Addend, int, int)> Of(DrawnSide side, int sign) =>
            side.Truth.Addends.Select((addend, i) => (addend, side.FirstVariable + i, sign));
    }

    /// <summary>Where its verdict stands among those of the plan.</summary>
    public int Place => test.First;

    /// <returns>Null where the test of the means has no share of alpha.</returns>
    public static SimulatedMeanTest? For(PlannedTest test, SimulationPlan plan) =>
        test.Method is MeanMethod.Simulated ? new(test, test.Right?.Truth ?? plan.Expected, 1)
        : test is { Method: RegularizedMethod.Simulated, Design.Unordered: false }
        && MeanTest.Share(Math.Min(test.Left.Truth.SmallestSize, test.Right?.Truth.SmallestSize ?? long.MaxValue))
            is > 0
                and var share
            ? new(test, test.Right?.Truth ?? plan.Expected, share)
        : null;

    /// <param name="open">A bit for each replicate to test.</param>
    /// <returns>A bit for each of those that it rejects.</returns>
    [MethodImpl(Jit.Hot)]
    public int Rejections(Batch batch, int open)
    {
        for (int i = 0; i < variables.Length; i++)
            Measure(i, batch.Counts[variables[i].Variable]);
        int rejected = 0;
        for (int replicate = 0; open >> replicate != 0; replicate++)
            rejected |= (open >> replicate & 1) != 0 && Rejects(batch, replicate) ? 1 << replicate : 0;
        return rejected;
    }

    [MethodImpl(Jit.Hot)]
    private void Measure(int index, double[] counts)
    {
        var (truth, width) = (variables[index].Truth, Vector<double>.Count);
        var perObservation = new Vector<double>(1.0 / truth.Size);
        for (int lane = 0; lane < Batch.Size; lane += width)
        {
            Vector<double> sum = default,
                squares = default;
            for (int j = 0; j < truth.Positions.Length; j++)
            {
                var position = new Vector<double>(truth.Positions[j]);
                var weighted = new Vector<double>(counts, j * Batch.Size + lane) * position;
                (sum, squares) = (sum + weighted, squares + weighted * position);
            }

            (sum * perObservation).CopyTo(means, index * Batch.Size + lane);
            ((squares * new Vector<double>(truth.Size) - sum * sum) * perObservation * perObservation).CopyTo(
                variances,
                index * Batch.Size + lane
            );
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool Rejects(Batch batch, int replicate)
    {
        double difference = test.Left.Truth.Offset - known.Mean,
            welch = 0,
            squares = 0,
            allDegrees = 0;
        SideSpread left = default,
            right = new(known.Variance, 0);
        for (int i = 0; i < variables.Length; i++)
        {
            double variance = Math.Max(0, variances[i * Batch.Size + replicate]),
                own = variables[i].Truth.Size - 1,
                noise = variance / own;
            difference += variables[i].Sign * means[i * Batch.Size + replicate];
            ref var side = ref variables[i].Sign > 0 ? ref left : ref right;
            side = new(side.Variance + variance, side.Noise + variance / (own + 1));
            (welch, squares, allDegrees) = (welch + noise, squares + noise * noise / own, allDegrees + own);
        }

        // Most replicates fall short even of the normal's critical value, with the least error that they could have.
        if (!(difference * difference > critical[^1] * critical[^1] * welch))
            return false;
        double score =
                Math.Abs(difference)
                / Math.Sqrt(
                    IsAlone && !HasSparseSample(batch, replicate)
                        ? welch
                        : MeanTest.GuardedVariance(welch, left, right, sizes, StepOf(batch, replicate))
                ),
            degrees = welch == 0 ? allDegrees : welch * welch / squares;
        int below = (int)Math.Min(MostDegrees, degrees);
        return score > critical[below] || (score > critical[below + 1] && new StudentT(degrees).Tail(score) < tail);
    }

    [MethodImpl(Jit.Hot)]
    private bool HasSparseSample(Batch batch, int replicate)
    {
        foreach (var (truth, variable, _) in variables)
        {
            double commonest = 0;
            for (int j = 0; j < truth.Positions.Length; j++)
                commonest = Math.Max(commonest, batch.Counts[variable][j * Batch.Size + replicate]);
            if (MeanTest.IsSparse(truth.Size, commonest))
                return true;
        }

        return false;
    }

    /// <summary>The step of the grid that the test would make for the values that this replicate has.</summary>
    [MethodImpl(Jit.Hot)]
    private long StepOf(Batch batch, int replicate)
    {
        long step = known.Step,
            apart = test.Left.Truth.Offset - known.Least;
        foreach (var (truth, variable, sign) in variables)
        {
            int first = -1;
            for (int j = 0; j < truth.Positions.Length; j++)
            {
                if (batch.Counts[variable][j * Batch.Size + replicate] == 0)
                    continue;
                first = first < 0 ? truth.Positions[j] : first;
                if ((step = Euclid.GreatestCommonDivisor(step, truth.Positions[j] - first)) == 1)
                    return 1;
            }

            apart += sign * first;
        }

        return Math.Max(1, Euclid.GreatestCommonDivisor(step, apart));
    }
}

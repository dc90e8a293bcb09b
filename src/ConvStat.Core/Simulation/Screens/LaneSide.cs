using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>A side's variables, convolution and leave-one-out convolutions, for each lane.</summary>
internal sealed unsafe class LaneSide
{
    private readonly LaneSeries total;
    private readonly Convolution[] partialSteps;
    private readonly Convolution[] otherSteps;
    private readonly Convolution? lastStep;

    public LaneSide(Side side, int points, LaneMemory memory)
    {
        Side = side;
        Points = LaneSeries.Padded(memory, points);
        int count = side.Addends.Length;
        total = new(Points + side.Offset, side.Length);
        Variables = count == 1 ? [total] : Array.ConvertAll(side.Addends, addend => Series(addend.Length));

        // Each convolution is planned once: the running sums from the front, those from the back, and their products.
        var steps = new List<Convolution>();
        LaneSeries[] front = [.. Variables],
            back = [.. Variables];
        for (int i = 1; i < count - 1; i++)
            front[i] = Plan(front[i - 1], Variables[i]);
        partialSteps = [.. steps];
        lastStep = count == 1 ? null : new(front[count - 2], Variables[count - 1], total);
        steps.Clear();
        for (int i = count - 2; i > 0; i--)
            back[i] = Plan(Variables[i], back[i + 1]);
        Others =
            count == 1
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(i =>
                            i == 0 ? back[1]
                            : i == count - 1 ? front[i - 1]
                            : Plan(front[i - 1], back[i + 1])
                        ),
                ];
        otherSteps = [.. steps];

        LaneSeries Series(int length) => new(LaneSeries.Padded(memory, length), length);

        LaneSeries Plan(LaneSeries a, LaneSeries b)
        {
            steps.Add(new(a, b, Series(a.Length + b.Length - 1)));
            return steps[^1].Result;
        }
    }

    public Side Side { get; }

    /// <summary>The distribution of the sum over the whole grid.</summary>
    public Lanes* Points { get; }

    public LaneSeries[] Variables { get; }

    /// <summary>For each variable, the sum of all the others, once <see cref="UpdateOthers"/> has run.</summary>
    public LaneSeries[] Others { get; }

    /// <summary>The first grid point at which any lane has mass.</summary>
    public int First => Side.Offset + total.First;

    /// <summary>The point after the last at which any lane has mass.</summary>
    public int End => Side.Offset + total.End;

    /// <summary>A known distribution, the same in every lane.</summary>
    public static LaneSide Known(Side side, int points, LaneMemory memory)
    {
        var known = new LaneSide(side, points, memory);
        var truth = side.Addends[0];
        known.total.SetWindow(truth.Positions[0], truth.Length);
        for (int j = 0; j < truth.Positions.Length; j++)
            known.total.Values[truth.Positions[j]] = All(truth.Probabilities[j]);
        return known;
    }

    /// <param name="counts">From <paramref name="firstVariable"/> on, each variable's counts, value by value.</param>
    /// <param name="replicates">How many replicates stand side by side for each value.</param>
    [MethodImpl(Jit.Hot)]
    public void Load(double[][] counts, int firstVariable, int firstReplicate, int replicates)
    {
        for (int i = 0; i < Variables.Length; i++)
        {
            double[] own = counts[firstVariable + i];
            int[] positions = Side.Addends[i].Positions;
            int first = 0,
                last = positions.Length - 1;
            while (last > 4 && Bits(Above(Simd.Load(own, last * replicates + firstReplicate), 0)) == 0)
                last--;
            while (last - first > 4 && Bits(Above(Simd.Load(own, first * replicates + firstReplicate), 0)) == 0)
                first++;
            Variables[i].SetWindow(positions[first], positions[last] + 1);
            var share = All(1.0 / Side.Addends[i].Size);
            Lanes* x = Variables[i].Values;
            for (int j = first; j <= last; j++)
                x[positions[j]] = Simd.Load(own, j * replicates + firstReplicate) * share;
        }
        UpdateSum();
    }

    /// <summary>Convolves the variables as they now are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UpdateSum()
    {
        UpdatePartialSums();
        lastStep?.Run();
    }

    /// <summary>The part of <see cref="UpdateSum"/> that <see cref="UpdateOthers"/> needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UpdatePartialSums()
    {
        foreach (var step in partialSteps)
            step.Run();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UpdateOthers()
    {
        foreach (var step in otherSteps)
            step.Run();
    }

    /// <summary>Adds the covariance of Proposition 2.</summary>
    /// <param name="origin">The grid point of the matrix's first row.</param>
    [MethodImpl(Jit.Hot)]
    public void AddCovariance(in LaneMatrix matrix, int origin)
    {
        if (Variables.Length == 1)
        {
            matrix.AddMultinomial(Points + origin, 1.0 / Side.SmallestSize);
            return;
        }

        UpdateOthers();
        double shares = 0;
        for (int i = 0; i < Variables.Length; i++)
        {
            double share = 1.0 / Side.Addends[i].Size;
            shares += share;
            Lanes* x = Variables[i].Values,
                rest = Others[i].Values + Others[i].First;
            int length = Others[i].End - Others[i].First,
                start = Side.Offset + Others[i].First - origin,
                j = Variables[i].First;

            // Given value j, the sum is the others' shifted by j. Four neighbouring values share one pass.
            for (; length >= 8 && j + 4 <= Variables[i].End; j += 4)
                matrix.AddOuters(rest, -1, start + j, length + 3, x + j, share);
            for (; j < Variables[i].End; j++)
                matrix.AddOuter(rest, start + j, length, x[j] * share);
        }
        matrix.AddOuter(Points + First, First - origin, End - First, All(-shares));
    }

    private sealed record Convolution(LaneSeries A, LaneSeries B, LaneSeries Result)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run() => Result.SetToConvolution(A, B);
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Convolution;

/// <summary>A side's variables, convolution and leave-one-out convolutions, for each lane.</summary>
internal sealed unsafe class LaneSide
{
    private readonly Run[] variables;
    private readonly Run[] others;
    private readonly (Run A, Run B, Run Result)[] sumSteps;
    private readonly (Run A, Run B, Run Result)[] otherSteps;

    public LaneSide(Side side, int points, LaneMemory memory)
    {
        Side = side;
        Points = memory.Take(points);
        int count = side.Addends.Length;
        var total = new Run(Points + side.Offset, side.Length);
        variables =
            count == 1
                ? [total]
                : Array.ConvertAll(side.Addends, addend => new Run(memory.Take(addend.Length), addend.Length));

        // Each convolution is planned once: the running sums from the front, those from the back, and their products.
        var steps = new List<(Run, Run, Run)>();
        Run[] front = [.. variables],
            back = [.. variables];
        for (int i = 1; i < count; i++)
            front[i] = Plan(front[i - 1], variables[i], i == count - 1 ? total : null);
        sumSteps = [.. steps];
        steps.Clear();
        for (int i = count - 2; i > 0; i--)
            back[i] = Plan(variables[i], back[i + 1]);
        others =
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

        Run Plan(Run a, Run b, Run? into = null)
        {
            var result = into ?? new Run(memory.Take(a.Length + b.Length - 1), a.Length + b.Length - 1);
            steps.Add((a, b, result));
            return result;
        }
    }

    public Side Side { get; }

    /// <summary>The distribution of the sum over the whole grid.</summary>
    public Lanes* Points { get; }

    /// <param name="counts">From <paramref name="firstVariable"/> on, each variable's counts, value by value.</param>
    /// <param name="replicates">How many replicates stand side by side for each value.</param>
    [MethodImpl(Vectors.Hot)]
    public void Load(double[][] counts, int firstVariable, int firstReplicate, int replicates)
    {
        for (int i = 0; i < variables.Length; i++)
        {
            var addend = Side.Addends[i];
            double[] own = counts[firstVariable + i];
            int[] positions = addend.Positions;
            var share = All(1.0 / addend.Size);
            Lanes* x = variables[i].Values;
            for (int j = 0; j < positions.Length; j++)
                x[positions[j]] = Simd.Load(own, j * replicates + firstReplicate) * share;
        }
        Convolve(sumSteps);
    }

    /// <summary>Adds the covariance of Proposition 2.</summary>
    [MethodImpl(Vectors.Hot)]
    public void AddCovariance(in LaneMatrix matrix)
    {
        if (variables.Length == 1)
        {
            matrix.AddMultinomial(Points, 1.0 / Side.SmallestSize);
            return;
        }
        Convolve(otherSteps);
        double shares = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            double share = 1.0 / Side.Addends[i].Size;
            shares += share;
            foreach (int position in Side.Addends[i].Positions)
                matrix.AddOuter(
                    others[i].Values,
                    Side.Offset + position,
                    others[i].Length,
                    variables[i].Values[position] * share
                );
        }
        matrix.AddOuter(Points + Side.Offset, Side.Offset, Side.Length, All(-shares));
    }

    /// <summary>Sets these variables to one EM step from the current ones, which must be another side's.</summary>
    /// <param name="ratio">The target over the current distribution, at each grid point.</param>
    [MethodImpl(Vectors.Hot)]
    public void Step(LaneSide current, LaneSide observed, Lanes* ratio, double otherWeight)
    {
        Convolve(current.otherSteps);
        for (int i = 0; i < variables.Length; i++)
        {
            Lanes* next = variables[i].Values,
                f = current.variables[i].Values,
                x = observed.variables[i].Values;
            var addend = Side.Addends[i];
            var rest = current.others[i];
            Lanes total = Lanes.Zero,
                size = All(addend.Size);
            foreach (int j in addend.Positions)
                total += next[j] =
                    x[j] * size + f[j] * otherWeight * Dot(rest.Values, ratio + Side.Offset + j, rest.Length);
            total = All(1) / total;
            foreach (int j in addend.Positions)
                next[j] *= total;
        }
        Convolve(sumSteps);
    }

    [MethodImpl(Vectors.Hot)]
    private static void Convolve((Run A, Run B, Run Result)[] steps)
    {
        foreach (var (a, b, result) in steps)
        {
            for (int j = 0; j < b.Length; j++)
                result.Values[j] = a.Values[0] * b.Values[j];
            for (int i = 1; i < a.Length; i++)
            {
                Lanes* sums = result.Values + i;
                var factor = a.Values[i];
                for (int j = 0; j < b.Length - 1; j++)
                    sums[j] += factor * b.Values[j];
                sums[b.Length - 1] = factor * b.Values[b.Length - 1];
            }
        }
    }

    /// <summary>Masses at consecutive grid points.</summary>
    private readonly struct Run(Lanes* values, int length)
    {
        public readonly Lanes* Values = values;
        public readonly int Length = length;
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>
/// The convolution of a side's variables (Proposition 1) and its leave-one-out convolutions. A balanced tree of partial
/// sums gives all of them without dividing, in memory that grows with the logarithm of the number of variables.
/// </summary>
internal sealed class SumTree : SideDistribution
{
    private static readonly double[] Unit = [1];

    private readonly Convolver convolver;
    private readonly PartialSum root;

    // For each depth, the sum of everything outside one node, and which node that is.
    private readonly double[][] outside;
    private readonly PartialSum?[] outsideOf;

    public SumTree(Side side, Convolver convolver)
        : base(side)
    {
        this.convolver = convolver;
        root = new PartialSum(side, 0, side.Addends.Length);
        int depths = 1;
        while (1 << (depths - 1) < side.Addends.Length)
            depths++;
        outside = [.. Enumerable.Repeat(Array.Empty<double>(), depths)];
        outsideOf = new PartialSum?[depths];
    }

    /// <summary>Whether there are so many wide variables that each leave-one-out convolution is worth saving.</summary>
    public bool IsLarge => Side.Addends.Length > 8 && Total.Length > 4096;

    public override ReadOnlySpan<double> Total => root.Sum;

    public override void Update()
    {
        Array.Clear(outsideOf, 0, outsideOf.Length);
        Update(root);
    }

    /// <summary>One variable's distribution, from its least value on.</summary>
    public ReadOnlySpan<double> Alone(int variable)
    {
        var node = root;
        while (node.Halves is var (lower, upper))
            node = variable < lower.End ? lower : upper;
        return node.Sum;
    }

    /// <summary>The distribution of the sum of all variables but one. It is quickest to ask for them in order.</summary>
    /// <param name="first">How far above their least sum the result begins.</param>
    public ReadOnlySpan<double> Without(int variable, out int first)
    {
        ReadOnlySpan<double> others = Unit;
        var node = root;
        first = 0;
        for (int depth = 0; node.Halves is var (lower, upper); depth++)
        {
            (node, var sibling) = variable < lower.End ? (lower, upper) : (upper, lower);
            var added = Trimmed(sibling.Sum, ref first);
            if (depth == 0)
            {
                others = added;
                continue;
            }
            var sum = Vectors.Take(ref outside[depth], others.Length + added.Length - 1);
            if (outsideOf[depth] != node)
                convolver.Convolve(others, added, sum);
            outsideOf[depth] = node;
            others = Trimmed(sum, ref first);
        }
        return others;
    }

    /// <summary>
    /// For each variable, the mean of a function of the sum given each of its values. The function is averaged over one
    /// half of the variables for the other half, and so on down, which costs about as much as <see cref="Update()"/>.
    /// </summary>
    /// <param name="function">Not negative, and at each point of <see cref="Total"/>.</param>
    public double[][] ConditionalMeans(double[] function) => [.. Descend(root, function)];

    private IEnumerable<double[]> Descend(PartialSum node, double[] function) =>
        node.Halves is var (lower, upper)
            ? Descend(lower, AveragedOver(upper, function)).Concat(Descend(upper, AveragedOver(lower, function)))
            : [function];

    private double[] AveragedOver(PartialSum node, double[] function) => convolver.Average(function, node.Sum);

    /// <summary>
    /// A sum of many variables lies in a small part of its range, and the rest holds only an FFT's rounding noise.
    /// Leaving that out makes each convolution grow with the square root of their number.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<double> Trimmed(ReadOnlySpan<double> masses, scoped ref int first)
    {
        double noise = IsLarge && masses.Length > 4096 ? 1e-18 : 0;
        int from = 0,
            to = masses.Length;
        while (from < to - 1 && masses[from] <= noise)
            from++;
        while (to > from + 1 && masses[to - 1] <= noise)
            to--;
        first += from;
        return masses[from..to];
    }

    [MethodImpl(Jit.Hot)]
    private void Update(PartialSum node)
    {
        if (node.Halves is var (first, second))
        {
            Update(first);
            Update(second);
            convolver.Convolve(first.Sum, second.Sum, node.Sum);
            return;
        }
        var addend = Side.Addends[node.End - 1];
        var (sum, positions, probabilities) = (node.Sum, addend.Positions, addend.Probabilities);
        for (int j = 0; j < positions.Length; j++)
            sum[positions[j]] = probabilities[j];
    }

    private sealed class PartialSum
    {
        public PartialSum(Side side, int start, int end)
        {
            End = end;
            int middle = (start + end) / 2;
            Halves = end - start > 1 ? (new PartialSum(side, start, middle), new PartialSum(side, middle, end)) : null;
            Sum = new double[
                Halves is var (first, second) ? first.Sum.Length + second.Sum.Length - 1 : side.Addends[start].Length
            ];
        }

        public int End { get; }

        public (PartialSum, PartialSum)? Halves { get; }

        public double[] Sum { get; }
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>The distribution of a side's sum over the cells, given the value of one of its variables.</summary>
internal sealed class Conditionals(CellPartition cells)
{
    private double[] result = [];
    private int offset;

    // A narrow leave-one-out convolution is kept as its non-zero points, which are summed directly.
    private int[] points = [];
    private double[] masses = [];
    private int count;

    // A wide one is kept as running totals from both ends, since differences of one total lose the far tail.
    private double[] below = [];
    private double[] above = [];
    private int length;

    private bool IsNarrow => count <= cells.Count;

    /// <summary>Chooses the variable whose value will be given.</summary>
    [MethodImpl(Jit.Hot)]
    public void Condition(SumTree tree, int variable)
    {
        var others = tree.Without(variable, out int first);
        offset = tree.Side.Offset + first;
        length = others.Length;
        count = Vectors.CountNonZero(others);
        if (IsNarrow)
        {
            Vectors.Take(ref points, count);
            Vectors.Take(ref masses, count);
            for (int i = 0, next = 0; i < length; i++)
            {
                if (others[i] != 0)
                    (points[next], masses[next++]) = (i, others[i]);
            }
            return;
        }
        Vectors.Take(ref below, length + 1)[0] = 0;
        Vectors.Take(ref above, length + 1)[length] = 0;
        for (int i = 0, j = length - 1; i < length; i++, j--)
        {
            below[i + 1] = below[i] + others[i];
            above[j] = above[j + 1] + others[j];
        }
    }

    /// <returns>A buffer that the next call overwrites.</returns>
    [MethodImpl(Jit.Hot)]
    public Span<double> Given(int position)
    {
        var distribution = Vectors.Zeros(ref result, cells.Count);
        int shift = offset + position;
        if (IsNarrow)
        {
            var cellOf = cells.CellOf;
            for (int i = 0; i < count; i++)
                distribution[cellOf[shift + points[i]]] += masses[i];
            return distribution;
        }
        var starts = cells.Starts;
        for (int cell = cells.CellOf[shift], from = 0; from < length; cell++)
        {
            int to = cell + 1 < starts.Length ? Math.Min(starts[cell + 1] - shift, length) : length;
            distribution[cell] = below[to] < above[from] ? below[to] - below[from] : above[from] - above[to];
            from = to;
        }
        return distribution;
    }
}

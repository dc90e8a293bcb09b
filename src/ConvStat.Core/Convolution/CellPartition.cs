using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Convolution;

/// <summary>The cells of a test. Each runs up to the next one's start, and the outer ones reach the grid's ends.</summary>
internal sealed class CellPartition(Grid grid, decimal? binWidth)
{
    private readonly int[] starts = new int[grid.Length];
    private readonly int[] cellOf = new int[grid.Length];
    private bool singlePoints;

    public int Count { get; private set; }

    public ReadOnlySpan<int> Starts => starts.AsSpan(0, Count);

    public ReadOnlySpan<int> CellOf => cellOf;

    /// <summary>A cell for each point, or each bin, that a side can reach.</summary>
    public void ChooseReachable(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Count = 0;
        singlePoints = true;
        decimal lastBin = 0;
        for (int point = 0; point < left.Length; point++)
        {
            if (left[point] == 0 && right[point] == 0)
                continue;
            if (binWidth is { } width)
            {
                decimal bin = Math.Floor(grid.ValueAt(point) / width);
                if (Count > 0 && bin == lastBin)
                    continue;
                lastBin = bin;
            }
            starts[Count++] = point;
        }
        if (Count > Limits.Cells)
            throw new ConvStatException(
                ErrorId.TooManyCells,
                $"The sums fall into {TextFormat.Count(Count)} cells, and the limit is {TextFormat.Count(Limits.Cells)}. "
                    + (
                        binWidth is null
                            ? "Use the default method, Regularized, or pool a test's cells with -BinWidth."
                            : "Give a larger -BinWidth, or leave it out and let the default method, Regularized, choose the cells."
                    )
            );
        Index();
    }

    /// <summary>The default method's cells, chosen from the null distribution unless a bin width is given.</summary>
    public void ChoosePooled(
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        ReadOnlySpan<double> nullPoints,
        PoolingRule rule
    )
    {
        if (binWidth is not null)
        {
            ChooseReachable(left, right);
            return;
        }
        Count = rule.FindStarts(nullPoints, starts, out _);
        singlePoints = false;
        Index();
    }

    /// <summary>Joins the cells up to <paramref name="first"/> into one, and those from <paramref name="last"/> on.</summary>
    public void JoinEnds(int first, int last)
    {
        Array.Copy(starts, first + 1, starts, 1, last - first);
        (Count, singlePoints) = (last - first + 1, false);
        Index();
    }

    /// <summary>Adds up, cell by cell, masses that begin at a grid point.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<double> Pool(ReadOnlySpan<double> points, int offset, ref double[] buffer)
    {
        var cells = Vectors.Zeros(ref buffer, Count);
        for (int i = 0; i < points.Length; i++)
            cells[cellOf[offset + i]] += points[i];
        return cells;
    }

    /// <summary>The least and greatest sums that a cell stands for.</summary>
    public (decimal From, decimal To) Range(int cell)
    {
        int start = starts[cell];
        if (binWidth is { } width)
        {
            decimal low = Math.Floor(grid.ValueAt(start) / width) * width - grid.Origin;
            int end = (int)Math.Min(grid.Last, Math.Ceiling((low + width) / grid.Step) - 1);
            return (
                grid.ValueAt((int)Math.Max(0, Math.Ceiling(low / grid.Step))),
                grid.ValueAt(
                    singlePoints ? end
                    : cell == Count - 1 ? grid.Last
                    : starts[cell + 1] - 1
                )
            );
        }
        return singlePoints
            ? (grid.ValueAt(start), grid.ValueAt(start))
            : (grid.ValueAt(cell == 0 ? 0 : start), grid.ValueAt(cell == Count - 1 ? grid.Last : starts[cell + 1] - 1));
    }

    private void Index()
    {
        for (int point = 0, cell = 0; point < cellOf.Length; point++)
        {
            if (cell + 1 < Count && point == starts[cell + 1])
                cell++;
            cellOf[point] = cell;
        }
    }
}

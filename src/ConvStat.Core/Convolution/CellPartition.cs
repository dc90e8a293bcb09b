using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Convolution;

/// <summary>The cells of a test. Each runs up to the next one's start, and the outer ones reach the grid's ends.</summary>
internal sealed class CellPartition(Grid grid, decimal? binWidth)
{
    /// <summary>A point starts a cell of the default method only with this much mass on each side of it.</summary>
    public const double LeastTail = 1e-9;

    /// <summary>With more possible cells than this, the default method pools them by quantiles.</summary>
    public const int MostUnpooled = 64;

    private const int Quantiles = 24;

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
    public void ChoosePooled(ReadOnlySpan<double> left, ReadOnlySpan<double> right, ReadOnlySpan<double> nullPoints)
    {
        if (binWidth is not null)
        {
            ChooseReachable(left, right);
            return;
        }
        int first = 0,
            last = nullPoints.Length - 1;
        for (double below = nullPoints[first]; below < LeastTail; below += nullPoints[first])
            first++;
        for (double above = nullPoints[last]; above < LeastTail; above += nullPoints[last])
            last--;
        bool pool = Vectors.CountNonZero(nullPoints[first..(last + 1)]) > MostUnpooled;

        Count = 0;
        singlePoints = false;
        double cumulative = Vectors.Sum(nullPoints[..first]);
        bool due = true;
        for (int point = first, quantile = 1; point <= last; point++)
        {
            double mass = nullPoints[point];
            if (mass == 0)
                continue;
            if (!pool || due || mass >= 1.0 / Quantiles)
                starts[Count++] = point;
            cumulative += mass;
            for (
                due = false;
                quantile < Quantiles && cumulative >= (double)quantile / Quantiles - LeastTail;
                quantile++
            )
                due = true;
        }
        Index();
    }

    /// <summary>Adds up, cell by cell, masses that begin at a grid point.</summary>
    [MethodImpl(Vectors.Hot)]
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
            return (
                grid.ValueAt((int)Math.Max(0, Math.Ceiling(low / grid.Step))),
                grid.ValueAt((int)Math.Min(grid.Last, Math.Ceiling((low + width) / grid.Step) - 1))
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

using System.Runtime.CompilerServices;
using ConvStat.Inference;
using ConvStat.Numerics;
using static ConvStat.Simulation.Screening.Simd;

namespace ConvStat.Simulation.Screening;

/// <summary>The two sides of one test, for each lane, and the screens that need nothing but their distributions.</summary>
internal sealed unsafe class LanePair(LaneSide left, LaneSide right, Hypotheses.Grid grid)
{
    public LaneSide Left => left;

    public LaneSide Right => right;

    public int Points { get; } = grid.Length;

    public SizePair Sizes { get; } = new(left.Side.SmallestSize, right.Side.SmallestSize);

    /// <summary>The lanes with no mass past an open end. The screens leave the others alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int WithinOpenEnd()
    {
        if (grid.OpenEnd is not { } end)
            return -1;
        var beyond = Lanes.Zero;
        for (int c = end + 1; c < Points; c++)
            beyond += left.Points[c];
        return ~Bits(Above(beyond, 0));
    }

    /// <param name="leastCells">A table with fewer filled cells is not rejected.</param>
    [MethodImpl(Vectors.Hot)]
    public Call Pearson(CriticalValues critical, int leastCells)
    {
        Lanes leftShare = All(Sizes.LeftShare),
            rightShare = All(Sizes.RightShare),
            sum = Lanes.Zero,
            filled = Lanes.Zero;
        for (int c = 0; c < Points; c++)
        {
            Lanes x = left.Points[c],
                y = right.Points[c],
                used = Above(x + y, 0);
            sum += ((x - y) * (x - y) / (x * leftShare + y * rightShare)) & used;
            filled += All(1) & used;
        }
        var call = Call.Against(sum * (1 / Sizes.Variance), critical.At(filled - All(1)));
        int excused = Bits(Below(filled, leastCells));
        return new(call.Rejected & ~excused, call.Settled | excused);
    }

    [MethodImpl(Vectors.Hot)]
    public Call Oracle(double[][] rows, int rank, double critical)
    {
        var sum = Lanes.Zero;
        for (int j = 0; j < rank && j < rows.Length; j++)
        {
            double[] row = rows[j];
            var coordinate = Lanes.Zero;
            for (int c = 0; c < row.Length; c++)
                coordinate += (left.Points[c] - right.Points[c]) * row[c];
            sum += coordinate * coordinate;
        }
        return Call.Against(sum, All(critical)).Where(rows.Length > 0 ? -1 : 0);
    }
}

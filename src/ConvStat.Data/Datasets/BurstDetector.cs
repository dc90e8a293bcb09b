using System.Runtime.CompilerServices;

namespace ConvStat.Data.Datasets;

/// <summary>
/// Notices that neighbouring rows are alike. The means of long batches of independent rows hardly differ, while bursts
/// make whole batches high or low. Their variance, over what independence would give, estimates the design effect.
/// </summary>
internal sealed class BurstDetector
{
    private const int MostBatches = 64;
    private const int LeastObservations = 128;
    private const double MostEffect = 2.5;

    private double[] sums = new double[MostBatches];
    private int batches;
    private long batchSize = 1;
    private long inBatch;
    private double origin = double.NaN;
    private double previous = double.NaN;
    private double batchSum;
    private double squares;
    private long rises;
    private long falls;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        rises += value > previous ? 1 : 0;
        falls += value < previous ? 1 : 0;
        previous = value;
        if (double.IsNaN(origin))
            origin = value;
        value -= origin;
        batchSum += value;
        squares += value * value;
        if (++inBatch == batchSize)
            EndBatch();
    }

    /// <summary>A copy for the next file, which is dropped if that file is. Each file may be sorted by itself.</summary>
    public BurstDetector Continued()
    {
        var copy = (BurstDetector)MemberwiseClone();
        (copy.sums, copy.previous) = ([.. sums], double.NaN);
        return copy;
    }

    /// <param name="distinct">The number of distinct values that were seen.</param>
    public bool FindsBursts(int distinct)
    {
        // Sorted values, and values that were typed as one run of each, have no order to judge.
        long count = batches * batchSize + inBatch;
        if (
            count < LeastObservations
            || rises == 0
            || falls == 0
            || (rises + falls < distinct && count >= 2L * distinct)
        )
            return false;
        double[] means = [.. sums.Take(batches).Select(sum => sum / batchSize)];
        double mean = (sums.Take(batches).Sum() + batchSum) / count,
            middle = means.Average();
        double between = means.Sum(each => (each - middle) * (each - middle)) / (batches - 1);
        return between * batchSize > MostEffect * (squares - count * mean * mean) / (count - 1);
    }

    private void EndBatch()
    {
        (sums[batches++], batchSum, inBatch) = (batchSum, 0, 0);
        if (batches < MostBatches)
            return;
        (batches, batchSize) = (MostBatches / 2, 2 * batchSize);
        for (int i = 0; i < batches; i++)
            sums[i] = sums[2 * i] + sums[2 * i + 1];
    }
}

using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Calibration;

/// <summary>Synthetic samples of independent observations.</summary>
internal static class Draws
{
    public static DiscreteSample Sample(string name, int size, Func<double> draw) =>
        new(name, null, [.. Enumerable.Range(0, size).Select(_ => ((decimal)Math.Floor(draw()), 1L))]);

    public static DiscreteSample InBlocks(string name, BlockKind kind, IEnumerable<(long Key, double Value)> rows)
    {
        (long Key, double Value)[] all = [.. rows];
        Block[] blocks =
        [
            .. Enumerable
                .Range(0, all.Length)
                .GroupBy(i => all[i].Key, (key, same) => new Block(key, [.. same], [.. same.Select(_ => 1L)])),
        ];
        var tally = new SortedTally<decimal>(
            DiscreteSample.Order,
            Array.ConvertAll(all, row => (decimal)Math.Floor(row.Value)),
            Array.ConvertAll(all, _ => 1L),
            new(kind, 1, all.Min(row => row.Key), all.Max(row => row.Key), blocks)
        );
        return new(name, null, tally, 0, SampleNotes.None);
    }

    public static double Count(this Random random, double mean) =>
        MathNet.Numerics.Distributions.Poisson.Sample(random, mean);

    /// <summary>A side over some of the samples.</summary>
    public static SideModel Bound(string side, params DiscreteSample[] samples) =>
        Data.Datasets.GroupSides.Of([([.. samples], [side])]).Bind()[0];
}

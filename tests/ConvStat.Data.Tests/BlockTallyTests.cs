using ConvStat.Data.Tallying;
using ConvStat.Samples;

namespace ConvStat.Tests;

public class BlockTallyTests
{
    /// <summary>The rows are enough to be joined several times, and their counts pass what the array of small numbers holds.</summary>
    [Theory]
    [InlineData(1, 0, 100)]
    [InlineData(2, 0, 5000)]
    [InlineData(3, 600_000, 3)]
    [InlineData(4, 600_000, 1500)]
    [InlineData(5, 1_000_000_000, 2)]
    [InlineData(6, 1_000_000_000, 1_000_000)]
    public void Each_block_has_the_counts_of_its_rows_however_disordered_they_come(int seed, int disorder, int values)
    {
        var random = new Random(seed);
        var rows = Enumerable
            .Range(0, 80_000)
            .Select(i =>
                (
                    Key: 7000L * (i - 1000) + random.Next(disorder),
                    Value: (long)random.Next(-1, values) << VariableInfo.ValueShift,
                    Count: random.Next(50) == 0 ? random.NextInt64(1, 100_000) : 1
                )
            )
            .ToList();
        foreach (var kind in new[] { BlockKind.Time, BlockKind.Cluster })
        {
            var tally = new BlockTally(kind);
            rows.ForEach(row => tally.Add(row.Key, row.Value, row.Count));
            var sorted = tally.Sorted(Comparer<long>.Default, code => (true, code));
            long width = sorted.Blocks.Width;
            Assert.Equal(BlockWidths.Least(kind, 1, [.. rows.Select(row => row.Key).Order()]), width);
            Assert.Equal(
                rows.GroupBy(row => ((long)Math.Floor((double)row.Key / width), row.Value))
                    .Select(same => (same.Key.Item1, same.Key.Value, same.Sum(row => row.Count)))
                    .Order(),
                sorted.Blocks.Blocks.SelectMany(block =>
                    block
                        .Indexes.ToArray()
                        .Zip(block.Counts.ToArray(), (index, count) => (block.Key, sorted.Values[index], count))
                )
            );
        }
    }
}

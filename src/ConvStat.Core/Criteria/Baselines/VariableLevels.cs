using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;

namespace ConvStat.Criteria.Baselines;

/// <summary>
/// One variable's blocks on a logarithmic scale, where a few outliers weigh little. The scale is the inverse hyperbolic
/// sine, which is the logarithm for large values and also takes zeros and negative ones.
/// </summary>
internal sealed class VariableLevels
{
    /// <summary>A block with this many observations has half the weight of a busy one. Beyond that, time counts and traffic does not.</summary>
    private const double HalfWeightSize = 3;

    /// <summary>The share of a block's observations that lie beyond its low value, and beyond its high one.</summary>
    private const double EndShare = 0.1;

    private readonly Cell[] cells;

    /// <param name="unit">Values smaller than about this count in proportion, and not by their logarithm.</param>
    [MethodImpl(Jit.Hot)]
    public VariableLevels(Variable variable, double unit)
    {
        var blocks = variable.Blocks!;
        double least = (double)variable.Values[0],
            squares = 0,
            degrees = 0;
        double[] logs = Array.ConvertAll(variable.AboveLeast, above => Log((least + above) / unit));
        cells = new Cell[blocks.Blocks.Length];
        for (int b = 0; b < cells.Length; b++)
        {
            var block = blocks.Blocks[b];
            double origin = logs[block.Indexes[0]],
                sum = 0,
                sumOfSquares = 0,
                below = 0,
                low = origin,
                high = origin;
            for (int j = 0; j < block.Indexes.Length; j++)
            {
                double log = logs[block.Indexes[j]],
                    count = block.Counts[j];
                low = below <= EndShare * block.Size ? log : low;
                high = below < (1 - EndShare) * block.Size ? log : high;
                below += count;
                sum += count * (log - origin);
                sumOfSquares += count * (log - origin) * (log - origin);
            }

            double scatter = Math.Max(0, sumOfSquares - sum * sum / block.Size);
            var (from, to) = blocks.Held(block);
            cells[b] = new(
                from,
                to + 1,
                block.Size,
                origin + sum / block.Size,
                low,
                high,
                scatter / Math.Max(1, block.Size - 1)
            );
            (squares, degrees) = (squares + scatter, degrees + block.Size - 1);
        }

        RowVariance = squares / Math.Max(1, degrees);
        Whole = Between(blocks.First, blocks.Last + 1)!.Value;
        TotalVariance =
            RowVariance + cells.Sum(cell => cell.Size * Math.Pow(cell.Mean - Whole.Mean, 2)) / variable.Size;
    }

    /// <summary>The variance of the observations within a block.</summary>
    public double RowVariance { get; }

    /// <summary>The variance of all observations, within blocks and between them.</summary>
    public double TotalVariance { get; }

    public Average Whole { get; }

    public static double Log(double value) =>
        Math.Sign(value) * Math.Log(Math.Abs(value) + Math.Sqrt(value * value + 1));

    /// <summary>The average over a range of keys. A block that lies partly inside counts in proportion.</summary>
    /// <returns>Null where the range holds no observation.</returns>
    [MethodImpl(Jit.Hot)]
    public Average? Between(long from, long end)
    {
        double size = 0,
            total = 0,
            mean = 0,
            low = 0,
            high = 0,
            spread = 0,
            variance = 0;
        foreach (ref readonly var cell in cells.AsSpan())
        {
            double overlap = (double)Math.Min(end, cell.End) - Math.Max(from, cell.From);
            if (overlap <= 0)
                continue;
            double weight = overlap * cell.Size / (cell.Size + HalfWeightSize);
            size += cell.Size * overlap / (cell.End - cell.From);
            total += weight;
            (mean, low, high) = (mean + weight * cell.Mean, low + weight * cell.Low, high + weight * cell.High);
            spread += weight * cell.Spread;
            variance += weight * weight * RowVariance / cell.Size;
        }

        return size < 0.5
            ? null
            : new(size, mean / total, variance / total / total, low / total, high / total, spread / total);
    }

    /// <param name="Variance">That of the mean, for independent rows.</param>
    /// <param name="Spread">The variance of the observations within the blocks.</param>
    internal readonly record struct Average(
        double Size,
        double Mean,
        double Variance,
        double Low,
        double High,
        double Spread
    );

    private readonly record struct Cell(
        long From,
        long End,
        double Size,
        double Mean,
        double Low,
        double High,
        double Spread
    );
}

using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using MathNet.Numerics;

namespace ConvStat;

/// <summary>Running cross-products of the variables of rows, to notice those that are not independent.</summary>
internal sealed class RowMoments
{
    /// <summary>Later columns are not watched, since a row costs the square of their number.</summary>
    private const int MostColumns = 64;

    /// <summary>The chance that independent columns are called correlated.</summary>
    private const double FalseAlarms = 0.001;

    /// <summary>A weaker correlation does the tests no harm, however many rows prove it.</summary>
    private const double Negligible = 0.05;

    private Column[] columns = [];
    private double[] products = [];
    private long rows;
    private double weight;

    /// <summary>Gives a column of the current row its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int column, double value)
    {
        if (rows == 0)
            Start(column, value);
        if (column >= columns.Length)
            return;
        ref var entry = ref columns[column];
        entry.Current = value - entry.First;
        entry.Filled++;
    }

    [MethodImpl(Vectors.Hot)]
    public void EndRow(long count)
    {
        rows++;
        weight += count;
        for (int i = 0, at = 0; i < columns.Length; at += ++i)
        {
            if (columns[i].Filled != rows)
                continue;
            double weighted = columns[i].Current * count;
            columns[i].Sum += weighted;
            for (int j = 0; j <= i; j++)
                products[at + j] += weighted * columns[j].Current;
        }
    }

    /// <summary>The other columns that were filled in every row, as this one was, and clearly move with it.</summary>
    public IEnumerable<int> CorrelatedWith(int column)
    {
        if (weight < 3 || !Varies(column))
            return [];
        int[] others = [.. Enumerable.Range(0, columns.Length).Where(other => other != column && Varies(other))];
        double level = FalseAlarms / (others.Length * (others.Length + 1) / 2.0);
        return others.Where(other =>
        {
            double r = Centred(column, other) / Math.Sqrt(Centred(column, column) * Centred(other, other));
            // Beyond a million rows every correlation that is not negligible is significant.
            double degrees = Math.Min(weight - 2, 1e6);
            return Math.Abs(r) > Negligible
                && SpecialFunctions.BetaRegularized(degrees / 2, 0.5, Math.Max(0, 1 - r * r)) < level;
        });
    }

    private void Start(int column, double value)
    {
        if (column >= MostColumns)
            return;
        if (column >= columns.Length)
        {
            Array.Resize(ref columns, column + 1);
            products = new double[(column + 1) * (column + 2) / 2];
        }
        columns[column].First = value;
    }

    private bool Varies(int column) =>
        column < columns.Length && columns[column].Filled == rows && Centred(column, column) > 0;

    private double Centred(int a, int b) =>
        a < b ? Centred(b, a) : products[a * (a + 1) / 2 + b] - columns[a].Sum * columns[b].Sum / weight;

    /// <summary>Values are measured from the column's first, which keeps large offsets from cancelling.</summary>
    private struct Column
    {
        public double First,
            Current,
            Sum;
        public long Filled;
    }
}

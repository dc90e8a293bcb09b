using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace ConvStat.Samples;

/// <summary>Notices variables of the same rows that are not independent. Each pair uses the rows that hold both.</summary>
internal sealed class RowCorrelations
{
    /// <summary>Later variables are not watched, since a row costs the square of their number.</summary>
    private const int MostVariables = 64;

    /// <summary>The chance that independent variables are called correlated.</summary>
    private const double FalseAlarms = 0.001;

    /// <summary>A weaker correlation does the tests no harm, however many rows prove it.</summary>
    private const double Negligible = 0.05;

    private Entry[] variables = [];
    private PairSums[] pairs = [];
    private long row = 1;

    /// <summary>Gives a variable its value in the current row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int variable, double value)
    {
        if (variable >= variables.Length && !TryGrow(variable))
            return;
        ref var entry = ref variables[variable];
        if (entry.Row == 0)
            entry.First = value;
        entry.Current = value - entry.First;
        entry.Row = row;
    }

    [MethodImpl(Jit.Hot)]
    public void EndRow(long count)
    {
        for (int i = 1, at = 0; i < variables.Length; at += i++)
        {
            double x = variables[i].Current,
                weighted = x * count;
            for (int j = 0; j < i && variables[i].Row == row; j++)
            {
                if (variables[j].Row != row)
                    continue;
                double y = variables[j].Current;
                ref var sums = ref pairs[at + j];
                sums.Weight += count;
                sums.X += weighted;
                sums.XX += weighted * x;
                sums.XY += weighted * y;
                sums.Y += y * count;
                sums.YY += y * y * count;
            }
        }
        row++;
    }

    /// <summary>The other variables that clearly move with this one.</summary>
    public IEnumerable<int> CorrelatedWith(int variable)
    {
        if (variable >= variables.Length)
            return [];
        var others = Enumerable
            .Range(0, variables.Length)
            .Where(other => other != variable && Pair(variable, other).Varies)
            .ToList();
        double level = FalseAlarms / (others.Count * (others.Count + 1) / 2.0);
        return others.Where(other =>
        {
            var sums = Pair(variable, other);
            double r = sums.Correlation;

            // Beyond a million rows every correlation that is not negligible is significant.
            double degrees = Math.Min(sums.Weight - 2, 1e6);
            return Math.Abs(r) > Negligible
                && SpecialFunctions.BetaRegularized(degrees / 2, 0.5, Math.Max(0, 1 - r * r)) < level;
        });
    }

    private PairSums Pair(int a, int b) => a < b ? Pair(b, a) : pairs[a * (a - 1) / 2 + b];

    private bool TryGrow(int variable)
    {
        if (variable >= MostVariables)
            return false;
        Array.Resize(ref variables, variable + 1);
        Array.Resize(ref pairs, variable * (variable + 1) / 2);
        return true;
    }

    /// <summary>Values are measured from the variable's first, which keeps large offsets from cancelling.</summary>
    private struct Entry
    {
        public double First,
            Current;
        public long Row;
    }

    private struct PairSums
    {
        public double Weight,
            X,
            Y,
            XX,
            XY,
            YY;

        public readonly bool Varies =>
            Weight >= 3 && XX - X * X / Weight > 1e-12 * XX && YY - Y * Y / Weight > 1e-12 * YY;

        public readonly double Correlation =>
            (XY - X * Y / Weight) / Math.Sqrt((XX - X * X / Weight) * (YY - Y * Y / Weight));
    }
}

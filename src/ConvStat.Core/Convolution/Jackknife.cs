using System.Runtime.CompilerServices;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Convolution;

/// <summary>
/// Measures how much the estimates vary without assuming independent rows: it leaves one run out of every variable,
/// convolves again, and sees how far the estimates move. Leaving a run out of all variables together also covers
/// variables that come from the same rows.
/// </summary>
internal sealed class Jackknife
{
    /// <summary>Neighbouring runs that are more alike than this lie in one burst, and are joined.</summary>
    private const double MostLag = 0.05;

    private const int MostHalvings = 2;

    private Jackknife(Comparison whole, Runs runs, Func<double[][], double[][]> measure)
    {
        Runs = runs;
        var part = new Comparison(whole.Grid, whole.Left.Side.Copy(), whole.Right.Side.Copy(), whole.Control.Silent);
        var full = Estimates.Of(whole, whole.Cells);
        Variances = full.Select(values => new double[values.Length]);
        var sums = full.Select(values => new double[values.Length]);
        var differences = new double[runs.Count][];
        var stage = whole.Stages.Jackknife;
        for (int run = 0; run < runs.Count; run++)
        {
            stage.Check((double)run / runs.Count);
            LeaveOut(run, whole.Left.Side, part.Left.Side);
            LeaveOut(run, whole.Right.Side, part.Right.Side);
            part.Update();
            var moved = Estimates.Of(part, whole.Cells);
            for (int i = 0; i < full.All.Length; i++)
                Accumulate(moved.All[i], full.All[i], sums.All[i], Variances.All[i]);
            differences[run] = moved.CellDifferences;
        }

        double factor = (runs.Count - 1.0) / runs.Count;
        foreach (var (squares, sum) in Variances.All.Zip(sums.All, (squares, sum) => (squares, sum)))
        {
            for (int j = 0; j < squares.Length; j++)
                squares[j] = factor * Math.Max(0, squares[j] - sum[j] * sum[j] / runs.Count);
        }
        foreach (double[] difference in differences)
        {
            Vectors.AddScaled(difference, sums.CellDifferences, -1.0 / runs.Count);
            Vectors.Scale(difference, Math.Sqrt(factor));
        }

        double[][] rows = measure(differences);
        Trace = rows.Sum(row => Vectors.Dot(row, row));
        SquaredTrace = rows.Sum(row => rows.Sum(other => Math.Pow(Vectors.Dot(row, other), 2)));
        Lag = Trace > 0 ? rows.Skip(1).Select((row, previous) => Vectors.Dot(row, rows[previous])).Sum() / Trace : 0;
    }

    public Runs Runs { get; }

    /// <summary>The variance of each estimate.</summary>
    public Estimates Variances { get; }

    /// <summary>The trace of G, the products of the runs' deviations. It is what chance alone adds to the test's form.</summary>
    public double Trace { get; }

    /// <summary>The trace of the square of G.</summary>
    public double SquaredTrace { get; }

    /// <summary>How alike neighbouring runs are: the sum of G's first off-diagonal, over its trace.</summary>
    public double Lag { get; }

    /// <summary>Runs the jackknife on the comparison's cells, with longer runs where bursts outlast these.</summary>
    /// <param name="measure">Turns differences over the cells into coordinates whose squares add up to the test's form.</param>
    public static Jackknife Of(Comparison whole, Runs runs, Func<double[][], double[][]> measure)
    {
        var jackknife = new Jackknife(whole, runs, measure);
        for (int i = 0; i < MostHalvings && jackknife.Lag > MostLag && jackknife.Runs.Halved() is { } longer; i++)
            jackknife = new(whole, longer, measure);
        return jackknife;
    }

    /// <summary>Turns the moved estimates into deviations, and adds those and their squares up.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Accumulate(double[] moved, double[] full, double[] sums, double[] squares)
    {
        for (int j = 0; j < moved.Length; j++)
        {
            moved[j] -= full[j];
            sums[j] += moved[j];
            squares[j] += moved[j] * moved[j];
        }
    }

    private void LeaveOut(int run, Side whole, Side part)
    {
        for (int i = 0; i < whole.Addends.Length && !whole.IsKnown; i++)
        {
            long[] counts = [.. whole.Addends[i].Counts!];
            foreach (var block in Runs.BlocksIn(run, whole.Addends[i].Blocks!))
            {
                for (int j = 0; j < block.Indexes.Length; j++)
                    counts[block.Indexes[j]] -= block.Counts[j];
            }
            double size = counts.Sum();
            for (int j = 0; j < counts.Length; j++)
                part.Addends[i].Probabilities[j] = counts[j] / size;
        }
    }

    /// <summary>Everything that a result gives an error for, or the variance of each.</summary>
    internal sealed record Estimates(double[][] All)
    {
        public double[] LeftCells => All[0];

        public double[] RightCells => All[1];

        public double[] CellDifferences => All[2];

        public double[] LeftCumulative => All[3];

        public double[] RightCumulative => All[4];

        public double[] CumulativeDifferences => All[5];

        public double[] LeftPoints => All[6];

        public static Estimates Of(Comparison comparison, CellPartition cells)
        {
            double[] left = [],
                right = [];
            cells.Pool(comparison.LeftPoints, 0, ref left);
            cells.Pool(comparison.RightPoints, 0, ref right);
            double[] x = Vectors.RunningSums(comparison.LeftPoints),
                y = Vectors.RunningSums(comparison.RightPoints);
            return new([left, right, Less(left, right), x, y, Less(x, y), [.. comparison.LeftPoints]]);
        }

        public Estimates Select(Converter<double[], double[]> convert) => new(Array.ConvertAll(All, convert));

        private static double[] Less(double[] a, double[] b)
        {
            double[] difference = [.. a];
            Vectors.AddScaled(difference, b, -1);
            return difference;
        }
    }
}

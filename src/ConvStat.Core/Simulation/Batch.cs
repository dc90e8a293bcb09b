using ConvStat.Convolution;
using ConvStat.Sides;

namespace ConvStat.Simulation;

/// <summary>The counts of a few replicates, side by side so that vector instructions can work across them.</summary>
internal sealed class Batch(SimulationPlan plan)
{
    /// <summary>The same on every machine, since it sets the order of the random draws.</summary>
    public const int Size = 8;

    /// <summary>For each variable, the count of value j in replicate r at index <c>j * Size + r</c>.</summary>
    public double[][] Counts { get; } =
    [.. plan.Variables.Select(variable => new double[variable.Truth.Positions.Length * Size])];

    /// <summary>Refills a workspace with one replicate. A Fit's right side stays as it is.</summary>
    public void Load(int replicate, Comparison comparison, PlannedTest test)
    {
        Fill(replicate, comparison.Left.Side, test.Left);
        if (test.Right is not null)
            Fill(replicate, comparison.Right.Side, test.Right);
        comparison.Update();
    }

    private void Fill(int replicate, Side side, DrawnSide drawn)
    {
        for (int i = 0; i < side.Addends.Length; i++)
        {
            double[] counts = Counts[drawn.FirstVariable + i],
                p = side.Addends[i].Probabilities;
            for (int j = 0; j < p.Length; j++)
                p[j] = counts[j * Size + replicate] / side.Addends[i].Size;
        }
    }
}

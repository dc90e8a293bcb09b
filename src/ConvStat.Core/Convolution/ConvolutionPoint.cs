using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat;

/// <summary>One value of a sum, and its estimated probability.</summary>
public sealed class ConvolutionPoint
{
    private ConvolutionPoint(string? group, decimal value, double probability, double cumulative, double standardError)
    {
        Group = group;
        Value = value;
        Probability = probability;
        Cumulative = cumulative;
        StandardError = standardError;
    }

    public string? Group { get; }

    public decimal Value { get; }

    public double Probability { get; }

    /// <summary>The probability of this value or less.</summary>
    public double Cumulative { get; }

    /// <summary>The standard error of the probability; 0 for known distributions.</summary>
    public double StandardError { get; }

    public override string ToString() => $"{TextFormat.Of(Value)}: {TextFormat.Number(Probability)}";

    /// <summary>The estimate of Proposition 1, for each value that the sum can take.</summary>
    internal static List<ConvolutionPoint> Estimate(LinearModel model, string? group, JobControl control)
    {
        var grid = Grid.Of([model]);
        var convolver = new Convolver(control);
        var tree = new SumTree(grid.Place(model), convolver).Update();
        double[] variances = Variances(tree, convolver);
        var points = new List<ConvolutionPoint>();
        double cumulative = 0;
        for (int point = 0; point < grid.Length; point++)
        {
            double p = tree.Total[point];
            cumulative = point == grid.Last ? 1 : Math.Min(1, cumulative + p);
            if (p > 0)
                points.Add(new(group, grid.ValueAt(point), p, cumulative, Math.Sqrt(variances[point])));
        }
        return points;
    }

    /// <summary>The covariance's diagonal at the cost of a convolution a variable, since a grid may have a million points.</summary>
    private static double[] Variances(SumTree tree, Convolver convolver)
    {
        var z = tree.Total;
        double[] variances = new double[z.Length],
            meanSquares = new double[z.Length];
        for (int i = 0; !tree.Side.IsKnown && i < tree.Side.Addends.Length; i++)
        {
            var addend = tree.Side.Addends[i];
            if (addend.Length == 1)
                continue;
            double[] squares = Array.ConvertAll(tree.Without(i).ToArray(), p => p * p);
            convolver.Convolve(new SumTree(new(0, [addend]), convolver).Update().Total, squares, meanSquares);
            for (int point = 0; point < z.Length; point++)
                variances[point] += Math.Max(0, meanSquares[point] - z[point] * z[point]) / addend.Size;
        }
        return variances;
    }
}

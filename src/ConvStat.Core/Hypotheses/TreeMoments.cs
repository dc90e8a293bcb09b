using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Hypotheses;

/// <summary>The moments of a side that is more than a sum. Unlike those of a sum, they need its whole distribution.</summary>
internal sealed class TreeMoments
{
    public TreeMoments(SideModel model)
    {
        Of = model.Variables;
        var grid = FarOutliers.GridOf([model], []);
        var tree = new NodeTree(grid.Place(model), new(JobControl.None));
        tree.Update();
        double[] masses = tree.Total.ToArray(),
            ramp = [.. masses.Select((_, point) => grid.Distance(point))];
        double middle = Vectors.Dot(masses, ramp);
        MeanAboveLeast = (double)(grid.Origin - model.Least) + middle;
        Variance = masses.Select((mass, point) => mass * Math.Pow(ramp[point] - middle, 2)).Sum();
        double fourth = masses.Select((mass, point) => mass * Math.Pow(ramp[point] - middle, 4)).Sum();
        VarianceNoise = Math.Max(0, fourth - Variance * Variance) / tree.Side.SmallestSize;

        // A capped variable has lost its greatest values, which all count as its last one.
        double[][] slopes = tree.Slopes(ramp);
        Influences = new(
            model.Text,
            [
                .. model.Variables.Select(
                    (variable, i) =>
                        variable.Mapped(value =>
                            (decimal)
                                slopes[i][Math.Min(slopes[i].Length - 1, Array.BinarySearch(variable.Values, value))]
                        )
                ),
            ]
        );
    }

    /// <summary>The variables that these are the moments of.</summary>
    public IReadOnlyList<Variable> Of { get; }

    public double MeanAboveLeast { get; }

    public double Variance { get; }

    /// <inheritdoc cref="SideModel.VarianceNoise"/>
    public double VarianceNoise { get; }

    /// <inheritdoc cref="SideModel.Influences"/>
    public SideModel Influences { get; }
}

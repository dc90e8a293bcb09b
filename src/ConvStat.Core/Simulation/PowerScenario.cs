using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Samples;
using ConvStat.Sides;
using ConvStat.Simulation;

namespace ConvStat;

/// <summary>A design to simulate: the true distribution and the sample size of every variable.</summary>
public sealed class PowerScenario
{
    private bool? nullIsTrue;

    /// <param name="leftSize">One size for each variable, or one for all.</param>
    /// <param name="rightSize">The same, or none where the right side is known and only a Fit applies.</param>
    internal PowerScenario(
        string? name,
        IReadOnlyList<DiscreteDistribution> left,
        IReadOnlyList<DiscreteDistribution> right,
        IReadOnlyList<long> leftSize,
        IReadOnlyList<long> rightSize,
        PaperModel? model = null
    )
    {
        Left = new(left);
        Right = new(right);
        LeftSize = Sizes(leftSize, left.Count, "left");
        RightSize = rightSize.Count == 0 ? new([]) : Sizes(rightSize, right.Count, "right");
        Model = model;
        SideModel[] sides = [SideModel.Of("X", left), SideModel.Of("Y", right)];
        Name = name ?? $"{sides[0].Text} ~ {sides[1].Text}";
        Grid = Grid.Of(sides);
        LeftSide = Grid.Place(sides[0]).WithSizes(i => LeftSize[i]);
        RightSide = Grid.Place(sides[1]).WithSizes(i => RightSize.ElementAtOrDefault(i));
    }

    public string Name { get; }

    public ValueList<DiscreteDistribution> Left { get; }

    public ValueList<DiscreteDistribution> Right { get; }

    public ValueList<long> LeftSize { get; }

    /// <summary>Empty where the right side is not sampled.</summary>
    public ValueList<long> RightSize { get; }

    /// <summary>In the paper's model, the first coin's probability; otherwise null.</summary>
    public double? P => Model?.P;

    /// <summary>In the paper's model, the second coin's probability; otherwise null.</summary>
    public double? Q => Model?.Q;

    /// <summary>In the paper's model, the distance from the null hypothesis; otherwise null.</summary>
    public double? Rho => Model?.Rho;

    /// <summary>Whether the two sums have the same distribution, up to the tails that infinite families cut off.</summary>
    public bool NullIsTrue =>
        nullIsTrue ??=
            Truth(JobControl.None) is var truth
            && truth.LeftPoints.Zip(truth.RightPoints, (x, y) => Math.Abs(x - y)).Sum()
                < 1e-11 * (Left.Count + Right.Count);

    /// <summary>Every distribution in full, as text. A remote session keeps only this much of them.</summary>
    public string Definition => DistributionText.Write(Left.Concat(Right));

    internal PaperModel? Model { get; }

    internal Grid Grid { get; }

    internal Side LeftSide { get; }

    internal Side RightSide { get; }

    public override string ToString() => Name;

    internal Comparison Truth(JobControl control) => new(Grid, LeftSide, RightSide, control);

    internal PowerScenario WithSizes(IReadOnlyList<long> leftSize, IReadOnlyList<long> rightSize) =>
        new(Name, Left, Right, leftSize, rightSize, Model);

    private static ValueList<long> Sizes(IReadOnlyList<long> sizes, int variables, string side)
    {
        if (sizes.Count != 1 && sizes.Count != variables)
            throw new ConvStatException(
                ErrorId.InvalidScenario,
                $"The {side} side has {TextFormat.Of(variables)} variables and {TextFormat.Of(sizes.Count)} sizes. Give one size for each, or one for all."
            );
        if (sizes.Any(size => size is < 1 or > Limits.SimulatedSize))
            throw new ConvStatException(
                ErrorId.InvalidScenario,
                $"A {side} sample size is out of range. Give sizes from 1 to 1e15."
            );
        return new(sizes.Count == variables ? sizes : Enumerable.Repeat(sizes[0], variables));
    }
}

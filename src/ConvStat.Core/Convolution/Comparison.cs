using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Convolution;

/// <summary>
/// The workspace of a test: two sides on one grid, their cells and the covariance of their difference. Once its buffers
/// have grown, refilling the sides and testing again allocates nothing.
/// </summary>
internal sealed class Comparison
{
    private double[] leftCells = [];
    private double[] rightCells = [];
    private double[] difference = [];

    public Comparison(Grid grid, Side left, Side right, JobControl control, decimal? binWidth = null)
    {
        Grid = grid;
        Control = control;
        Convolver = new(control);
        Left = SideDistribution.Of(left, Convolver);
        Right = SideDistribution.Of(right, Convolver);
        LeftPoints = new double[grid.Length];
        RightPoints = new double[grid.Length];
        Cells = new(grid, binWidth);
        Sides = new(Cells, control);
        Update();
    }

    public Grid Grid { get; }

    public JobControl Control { get; }

    /// <summary>The runs of the samples' blocks, for a method that uses them. Null where rows count as independent.</summary>
    public RunNoise? Noise { get; set; }

    /// <summary>Further estimates from this comparison, whose variances the jackknife finds in the same pass.</summary>
    public IDerivedEstimates? Derived { get; set; }

    /// <summary>Where the right side is a family that was fitted to the left, its estimates.</summary>
    public FamilyEstimates? Fitted { get; init; }

    public TestStages Stages => new(this);

    public Convolver Convolver { get; }

    public SideDistribution Left { get; }

    public SideDistribution Right { get; }

    public double[] LeftPoints { get; }

    public double[] RightPoints { get; }

    public CellPartition Cells { get; }

    public SideCovariance Sides { get; }

    /// <summary>The covariance of <see cref="Difference"/>, as the last method estimated it.</summary>
    public SymmetricMatrix Covariance { get; } = new();

    public ReadOnlySpan<double> LeftCells => leftCells.AsSpan(0, Cells.Count);

    public ReadOnlySpan<double> RightCells => rightCells.AsSpan(0, Cells.Count);

    public ReadOnlySpan<double> Difference => difference.AsSpan(0, Cells.Count);

    public SizePair Sizes => new(Left.Side.SmallestSize, Right.Side.SmallestSize);

    /// <summary>The left side's mass on sums that the right side never takes.</summary>
    public double RuledOutMass()
    {
        double mass = 0;
        for (int point = 0; point < LeftPoints.Length; point++)
            mass += RightPoints[point] == 0 ? LeftPoints[point] : 0;
        return mass;
    }

    /// <summary>Whether that mass is more than a rounded-off tail would explain.</summary>
    public bool IsContradicted() => RuledOutMass() >= Left.Side.LeastContradiction;

    /// <summary>The number of sums that either side reaches.</summary>
    public int ReachablePoints()
    {
        int count = 0;
        for (int point = 0; point < LeftPoints.Length; point++)
            count += LeftPoints[point] + RightPoints[point] > 0 ? 1 : 0;
        return count;
    }

    /// <summary>Convolves the sides' current probabilities.</summary>
    public void Update()
    {
        Left.Update();
        Right.Update();
        Left.CopyTo(Grid.Last, LeftPoints);
        Right.CopyTo(Grid.Last, RightPoints);
    }

    /// <summary>Takes a cell for each sum, or each bin, that a side can reach.</summary>
    public void UseReachableCells()
    {
        Cells.ChooseReachable(LeftPoints, RightPoints);
        Pool();
    }

    /// <summary>Takes the default method's cells.</summary>
    public void UsePooledCells(ReadOnlySpan<double> nullPoints, PoolingRule rule)
    {
        Cells.ChoosePooled(LeftPoints, RightPoints, nullPoints, rule);
        Pool();
    }

    /// <inheritdoc cref="CellPartition.JoinEnds"/>
    public void JoinEnds(int first, int last)
    {
        Cells.JoinEnds(first, last);
        Pool();
    }

    /// <summary>Sets the covariance from the sides as they are.</summary>
    public void EstimateCovariance()
    {
        Covariance.Clear(Cells.Count);
        Sides.AddTo(Covariance, Left, part: Stages.Covariance(Left));
        Sides.AddTo(Covariance, Right, part: Stages.Covariance(Right));
    }

    /// <summary>Takes what a fitted family's estimates have absorbed out of the difference and its covariance.</summary>
    public void RemoveFitted()
    {
        if (Fitted is null)
            return;
        var directions = new FittedDirections(this);
        directions.RemoveFrom(difference.AsSpan(0, Cells.Count));
        directions.RemoveFrom(Covariance);
    }

    private void Pool()
    {
        Cells.Pool(LeftPoints, 0, ref leftCells).CopyTo(Vectors.Take(ref difference, Cells.Count));
        Vectors.AddScaled(difference, Cells.Pool(RightPoints, 0, ref rightCells), -1);
    }
}

using ConvStat.Hypotheses;
using ConvStat.Numerics;

namespace ConvStat.Inference;

/// <summary>Corollary 4, corrected: is the observed sum distributed as a sum of independent terms would be?</summary>
internal sealed class SubIndependenceTest
{
    private readonly JointSample joint;
    private readonly TestOptions options;
    private readonly LinearModel model;
    private readonly Comparison comparison;
    private readonly List<string> warnings = [];

    private SubIndependenceTest(JointSample joint, Formula formula, TestOptions options)
    {
        if (formula.Terms.Count < 2)
            throw new ConvStatException(
                ErrorId.NeedsTuples,
                $"Sub-independence is about two or more variables, and there is only '{formula.Terms[0].Name}'. Give rows that hold them all."
            );
        if (joint.Size == 0)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"No row has a value for each of {Words.List(joint.Names)}. The test needs complete rows."
            );
        this.joint = joint;
        this.options = options;
        model = formula.Bind(joint.Marginals());
        var grid = Grid.Of([model]);
        var sums = new double[grid.Length];
        foreach (var (tuple, count) in joint.Tally)
            sums[
                grid.PointOf(formula.Constant + tuple.Select((value, i) => value * formula.Terms[i].Coefficient).Sum())
            ] += (double)count / joint.Size;
        comparison = new(
            grid,
            grid.Place(model),
            new(0, [Addend.FromPoints(sums, joint.Size)]),
            options.Work,
            options.BinWidth
        );
    }

    private double Size => joint.Size;

    /// <param name="joint">The tuples, in the order of the formula's terms.</param>
    public static ConvolutionTestResult Run(JointSample joint, Formula formula, TestOptions options) =>
        new SubIndependenceTest(joint, formula, options).Run();

    private ConvolutionTestResult Run()
    {
        bool testable = model.Variables.Count(variable => variable.Values.Length > 1) >= 2;
        if (testable && options.Method == Method.Wald)
            comparison.UseReachableCells();
        else
            comparison.UsePooledCells(comparison.LeftPoints);
        double noise = SetCovariance(
            comparison.LeftCells,
            options.Method == Method.Regularized ? Math.Max(1, Size - 1) : Size
        );
        if (!testable)
            warnings.Add(Cautions.NothingVaries);
        var outcome =
            !testable ? Outcome.NothingToTest
            : options.Method == Method.Regularized ? Regularized()
            : options.Method == Method.Pearson ? Pearson()
            : options.AsPublished ? AsPublished()
            : Wald(noise);

        return new(
            new Findings(
                TestKind.SubIndependence,
                options.Method,
                $"{model.Text} ~ independent sum",
                options.Group,
                options.Alpha,
                outcome
            )
            {
                Variables = joint.Names,
                SampleSizes = new(joint.Names.Select(_ => joint.Size)),
                Missing = joint.Missing,
                Cells = CellTable.OfEstimates(comparison),
                Warnings = new(warnings),
            }
        );
    }

    /// <summary>Sets <c>(diag(p) - p p' - Psi) / divisor</c>, and returns the size of its rounding errors.</summary>
    private double SetCovariance(ReadOnlySpan<double> p, double divisor)
    {
        var covariance = comparison.Covariance;
        covariance.Clear(p.Length);
        covariance.AddMultinomial(p, 1 / divisor);
        double noise = 1e-14 * covariance.Trace;
        comparison.Sides.AddTo(covariance, comparison.Left, -Size / divisor);
        return Math.Max(noise, WaldStatistic.Noise(comparison.Sizes));
    }

    private Outcome Regularized()
    {
        var form = new RegularizedForm(options.Work);
        form.Prepare(comparison.Covariance, comparison.LeftCells, 1 / (Size - 1));
        var outcome = form.Test(comparison.Covariance, comparison.Difference);
        if (options.Permutations == 0)
        {
            if (form.IsSparse)
                warnings.Add(Cautions.SparseTuples);
            return outcome;
        }
        int cells = comparison.Cells.Count;
        double[] rows = SymmetricEigen.Identity(cells);
        form.Whiten(comparison.Covariance, rows);
        return PermuteForm(
            outcome,
            [.. Enumerable.Range(0, cells).Select(j => rows.AsSpan(j * cells, cells).ToArray())]
        );
    }

    private Outcome Wald(double noise)
    {
        var form = new WaldForm(options.Work);
        form.Decompose(comparison.Covariance, comparison.Difference, noise);
        var outcome = form.Test(options.Rank);
        if (options.Permutations > 0)
            return PermuteForm(
                outcome,
                [.. form.Whitening(comparison.Covariance, noise).Take(options.Rank ?? int.MaxValue)]
            );
        warnings.AddRange(Cautions.ForWald(form, options.Rank));
        if (comparison.LeftCells.ToArray().Min() * Size < 1)
            warnings.Add(Cautions.ThinCell(Method.Wald));
        return outcome;
    }

    private Outcome AsPublished()
    {
        warnings.Add(Cautions.AsPublished);
        int rank = options.Rank ?? (options.BinWidth is null ? comparison.Grid.Length : comparison.Cells.Count) - 1;
        var form = new WaldForm(options.Work);
        var outcome = Outcome.ChiSquared(Statistic(comparison.RightCells.ToArray()), rank);
        if (options.Permutations > 0)
            outcome = PermuteSums(outcome, Statistic);
        SetCovariance(comparison.LeftCells, Size);
        return outcome;

        double Statistic(double[] sums)
        {
            double noise = SetCovariance(sums, Size);
            form.Decompose(comparison.Covariance, DifferenceFrom(sums), noise);
            return form.Statistic(rank);
        }
    }

    private Outcome Pearson()
    {
        var table = new IndependenceTable(joint, model.Samples);
        if (options.BinWidth is not null)
            warnings.Add(Cautions.TableIgnoresBins);
        var outcome = Outcome.ChiSquared(table.Observed, table.DegreesOfFreedom);
        if (options.Permutations > 0)
            return Permute(outcome, table.Observed, table.Shuffled);
        if (table.LeastExpected < 1)
            warnings.Add(Cautions.ThinCell(Method.Pearson));
        return outcome;
    }

    /// <summary>A shuffle keeps the marginals, so the covariance and its whitening rows serve every permutation.</summary>
    private Outcome PermuteForm(Outcome outcome, double[][] whitening) => PermuteSums(outcome, sums =>
        {
            double[] difference = DifferenceFrom(sums);
            return whitening.Sum(row => Math.Pow(Vectors.Dot(row, difference), 2));
        });

    private Outcome PermuteSums(Outcome outcome, Func<double[], double> statistic)
    {
        double[] sums = [];
        return Permute(outcome, statistic(comparison.RightCells.ToArray()), (ref random) =>
        {
            comparison.Cells.Pool(
                Pairing.Pair(comparison.Left.Side, comparison.Grid, ref random, options.Work),
                0,
                ref sums
            );
            return statistic(sums);
        });
    }

    private Outcome Permute(Outcome outcome, double observed, Shuffle shuffle)
    {
        var random = new RandomStream(options.Seed, 0);
        long atLeast = 0;
        for (int i = 0; i < options.Permutations; i++)
        {
            options.Work.Check((double)i / options.Permutations);
            if (shuffle(ref random) >= observed * (1 - 1e-9) - 1e-12)
                atLeast++;
        }
        return outcome with { PValue = (1.0 + atLeast) / (1.0 + options.Permutations) };
    }

    private double[] DifferenceFrom(double[] sums)
    {
        double[] difference = comparison.LeftCells.ToArray();
        Vectors.AddScaled(difference, sums, -1);
        return difference;
    }

    private delegate double Shuffle(ref RandomStream random);
}

using System.Numerics;
using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods.Wald;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Rank;

/// <summary>Section 3 of the paper: the rank of the covariance of one side or two.</summary>
internal static class CovarianceRank
{
    /// <summary>A sum of known distributions with their exact weights, which may be too small for a double.</summary>
    public static SideModel ExactModel(string letter, IReadOnlyList<DiscreteDistribution> distributions) =>
        SideModel.Of([
            .. distributions.Select(
                (distribution, i) =>
                {
                    CheckPoints(distribution.Values.Count);
                    var weights = distribution.ExactWeights();
                    int[] support = [.. Enumerable.Range(0, weights.Length).Where(j => !weights[j].IsZero)];
                    return new Variable(
                        letter + TextFormat.Of(i + 1),
                        Pick(distribution.Values),
                        Pick(distribution.Probabilities),
                        null
                    )
                    {
                        ExactWeights = Pick(weights),
                    };

                    T[] Pick<T>(IReadOnlyList<T> all) => Array.ConvertAll(support, j => all[j]);
                }
            ),
        ]);

    public static CovarianceRankResult Analyze(IReadOnlyList<SideModel> models, string? group, JobControl control)
    {
        foreach (var model in models)
            model.RequireSum(
                "The exact rank",
                "A test needs no rank: use the default method, Regularized, or Wald without -Rank."
            );
        var grid = Grid.Of(models);
        CheckPoints(grid.Length);
        Side[] sides = [.. models.Select(grid.Place)];
        PolynomialSide[] polynomials = [.. sides.Select((side, s) => Polynomials(side, models[s]))];
        var exact = ExactRank.Of(polynomials, grid.Length, control);
        int maxRank = grid.Length - 1;
        int zeroCells = sides.SelectMany(side => side.Addends).Sum(addend => addend.Length - addend.Positions.Length);
        bool bounded =
            exact.SumsAreEqual
            || (sides.Any(side => side.Addends.Length == 1) && sides.All(side => side.Length == grid.Length));

        long smallestSize = sides.Min(side => side.SmallestSize);
        var psi = Psi(grid, sides, smallestSize, control);
        var spectrum = new WaldForm(control);
        spectrum.Decompose(psi, new double[grid.Length], 0);
        double[] eigenvalues =
        [
            .. spectrum.Eigenvalues.ToArray().Select((value, j) => j < exact.Rank ? Math.Max(0, value) : 0),
        ];
        int numericRank = Math.Min(spectrum.NumericRank, exact.Rank);

        Complex[][] roots =
        [
            .. polynomials.SelectMany(side => side.Polynomials).Select(p => RootFinder.Roots(p, control).ToArray()),
        ];
        var names = models.SelectMany(model => model.Variables).Select(variable => variable.Name);
        return new(
            new(
                string.Join(" ~ ", models.Select(model => model.Text)),
                group,
                exact.Rank,
                maxRank,
                exact.GcdDegree,
                zeroCells
            )
            {
                LowerBound = bounded ? Math.Max(0, maxRank - exact.GcdDegree - zeroCells) : null,
                NumericRank = numericRank,
                SuggestedRank = SuggestedRank.For(eigenvalues.AsSpan(0, numericRank), smallestSize),
                Eigenvalues = new(eigenvalues),
                Covariance = new(
                    Enumerable
                        .Range(0, psi.Size)
                        .Select(r => new ValueList<double>(Enumerable.Range(0, psi.Size).Select(c => psi[r, c])))
                ),
                Roots = new(names.SelectMany((name, i) => roots[i].Select(root => new PolynomialRoot(name, root)))),
                MinimumRootDistance = exact.SharesRoot ? 0 : LeastDistance(roots),
            }
        );
    }

    private static void CheckPoints(int points)
    {
        if (points > Limits.Cells)
            throw new ConvStatException(
                ErrorId.TooManyCells,
                $"The sums cover {TextFormat.Count(points)} cells, and a rank can have at most {TextFormat.Count(Limits.Cells)}. Round the values with -RoundTo. "
                    + "A test needs no rank: use the default method, Regularized, or Wald with -BinWidth."
            );
    }

    private static PolynomialSide Polynomials(Side side, SideModel model) =>
        new(
            side.Offset,
            [
                .. side.Addends.Select(
                    (addend, i) =>
                    {
                        var polynomial = new BigInteger[addend.Length];
                        for (int j = 0; j < addend.Positions.Length; j++)
                            polynomial[addend.Positions[j]] = addend.Counts?[j] ?? model.Variables[i].ExactWeights![j];
                        return polynomial;
                    }
                ),
            ]
        );

    /// <summary>The covariance times the smallest sample size. Known distributions count as equally sampled.</summary>
    private static SymmetricMatrix Psi(Grid grid, Side[] sides, long smallestSize, JobControl control)
    {
        var cells = new CellPartition(grid, null);
        double[] everywhere = [.. Enumerable.Repeat(1.0, grid.Length)];
        cells.ChooseReachable(everywhere, everywhere);
        var psi = new SymmetricMatrix();
        psi.Clear(grid.Length);
        foreach (var side in sides)
        {
            var tree = new SumTree(side.IsKnown ? side.WithSizes(_ => 1) : side, new(control));
            tree.Update();
            new SideCovariance(cells, control).AddTo(psi, tree, side.IsKnown ? 1 : smallestSize);
        }
        return psi;
    }

    private static double? LeastDistance(Complex[][] roots) =>
        roots
            .SelectMany(
                (own, i) =>
                    roots
                        .Skip(i + 1)
                        .SelectMany(others => own.SelectMany(a => others.Select(b => (double?)(a - b).Magnitude)))
            )
            .Min();
}

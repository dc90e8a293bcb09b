using ConvStat.Convolution;
using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Patterns;

/// <summary>Differences that come from how a side was written, and not from the data.</summary>
internal static class SidePatterns
{
    /// <summary>Other sides are tried only for a sum of at most this many stages.</summary>
    private const int MostStages = 6;

    /// <summary>A greater multiple is a change of unit, and a stage that is repeated more often is hardly one.</summary>
    private const int MostRepeats = 20;

    /// <summary>A side that doubles one draw, or subtracts a control, has the right mean and too wide a spread.</summary>
    public static Finding? TooWide(SideEstimates sides)
    {
        var roles = sides.Roles;
        var (wide, narrow) =
            roles.Left.Variance > roles.Right.Variance ? (roles.Left, roles.Right) : (roles.Right, roles.Left);
        if (
            wide is not { Tree: null, Formula: { } formula }
            || Math.Abs(sides.MeanExcess) > Thresholds.Margin * sides.MeanReach
            || wide.Variance - narrow.Variance
                <= Math.Sqrt(sides.DesignEffect * (wide.VarianceNoise + narrow.VarianceNoise))
        )
            return null;
        bool hasDoses = formula.Terms.Any(term => IsDoses(term.Coefficient));
        return !hasDoses && formula.Terms.All(term => term.Coefficient >= 0)
            ? null
            : Finding.Of(
                FindingKind.Spread,
                new SpreadShift(
                    Math.Sqrt(roles.Subject.Variance),
                    Math.Sqrt(roles.Reference.Variance),
                    MeansAgree: !sides.MeanIsClear
                ),
                new LikelyCause(hasDoses ? Cause.MultipleOfOneDraw : Cause.SubtractedControl)
            );
    }

    /// <summary>Tries stages in parallel where a total is below their sum, and a repeated stage where it is above.</summary>
    /// <returns>Null unless one of those sides leaves little of the difference.</returns>
    public static SideToTry? BetterSide(SideEstimates sides, bool areTimes)
    {
        var (stages, total) = sides.Roles.HasStages
            ? (sides.Roles.Reference, sides.Roles.Subject)
            : (sides.Roles.Left, sides.Roles.Right);
        if (
            !(sides.Roles.HasStages || sides.Comparison.Sizes.IsFit)
            || !sides.MeanIsClear
            || sides.Comparison.Grid.Ceiling is not null
            || stages is not { Tree: null, Variables.Count: <= MostStages, Formula: { } formula }
            || total.Tree is not null
            || stages.Least < 0
        )
            return null;

        // Even the right side lies about one standard error from the total at each threshold.
        var all = sides.Gap.Thresholds;
        double chance = sides.Comparison.Grid.Distance(
                all.Zip(all.Skip(1), (at, next) => at.PlainError * (next.Point - at.Point)).Sum()
            ),
            written = Distance(stages, total, sides.Options.Control);
        return Candidates(formula, stages, total.Mean - stages.Mean)
            .Select(tree => Formula.Of([.. formula.VariableNames], tree).Bind(stages.Samples).In(stages.Unit))
            .Select(side => (side.Text, side.Mean, Distance: Distance(side, total, sides.Options.Control)))
            .Where(each =>
                each.Mean < stages.Mean
                || (
                    Math.Abs(each.Mean - total.Mean) <= sides.MeanReach + RoundingError.Of(sides.Roles).Usual
                    && each.Distance <= (areTimes ? 1 : Thresholds.LeftByRepeat) * LeftByPlainExcess()
                )
            )
            .Where(each =>
                each.Distance
                <= Math.Min(written / 2, Thresholds.LeftByBetterSide * written + Thresholds.Margin * chance)
            )
            .OrderBy(each => each.Distance)
            .Select(each => new SideToTry(each.Text, stages.Text))
            .FirstOrDefault();

        // A fixed overhead or a common factor also raises a total, and is the simpler explanation.
        double LeftByPlainExcess()
        {
            var grid = sides.Comparison.Grid;
            var (own, other) = sides.Roles.HasStages
                ? (sides.ReferencePoints, sides.SubjectPoints)
                : (sides.SubjectPoints, sides.ReferencePoints);
            double count = 0,
                shifted = 0,
                scaled = 0;

            // The area between two distributions is also the mean distance between their percentiles.
            for (double share = 0.0025; share < 1; share += 0.005, count++)
            {
                double stage = (double)grid.ValueAt(Vectors.Quantile(own, share)),
                    whole = (double)grid.ValueAt(Vectors.Quantile(other, share));
                shifted += Math.Abs(stage + total.Mean - stages.Mean - whole);
                scaled += Math.Abs(stage * total.Mean / Math.Max(1e-300, stages.Mean) - whole);
            }

            return Math.Min(shifted, scaled) / count;
        }
    }

    private static bool IsDoses(decimal coefficient) => coefficient is >= 2 and <= MostRepeats && coefficient % 1 == 0;

    private static IEnumerable<Node> Candidates(Formula formula, SideModel stages, double excess)
    {
        Node[] terms = [.. formula.Terms.Select((term, i) => new Multiple(term.Coefficient, new Leaf(i)))];
        for (int i = 0; i < terms.Length; i++)
        {
            double times =
                1 + Math.Round(excess / ((double)stages.Variables[i].Values[0] + stages.Variables[i].MeanAboveLeast));
            if (times is >= 2 and <= MostRepeats)
                yield return Sum(new Drawn(Combination.Sum, new Number((decimal)times), terms[i]), i);
            for (int j = i + 1; j < terms.Length && excess < 0; j++)
                yield return Parallel(i, j);

            // Three or more that are written next to each other.
            for (int count = 3; i + count <= terms.Length && excess < 0; count++)
                yield return Parallel([.. Enumerable.Range(i, count)]);
        }

        Node Parallel(params int[] places) =>
            Sum(new Combined(Combination.Max, Array.ConvertAll(places, place => terms[place])), places);

        Node Sum(Node part, params int[] replaced) =>
            new Combined(
                Combination.Sum,
                [
                    .. terms
                        .Select(
                            (term, i) =>
                                i == replaced[0] ? part
                                : replaced.Contains(i) ? null
                                : term
                        )
                        .OfType<Node>(),
                    new Number(formula.Constant),
                ]
            );
    }

    /// <summary>The area between two sides' cumulative distributions. It is infinite where their grid is too large.</summary>
    private static double Distance(SideModel side, SideModel other, JobControl control)
    {
        try
        {
            var grid = Grid.Of([side, other]);
            var both = new Comparison(grid, grid.Place(side), grid.Place(other), control.Silent);
            Vectors.AddScaled(both.LeftPoints, both.RightPoints, -1);
            return grid.Distance(Vectors.RunningSums(both.LeftPoints).Sum(Math.Abs));
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.GridTooLarge)
        {
            return double.PositiveInfinity;
        }
    }
}

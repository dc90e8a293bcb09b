using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Hypotheses;

/// <summary>The reduction of Lemma 1: the coarsest lattice that holds every sum of every side, numbered from 0.</summary>
internal sealed record Grid(decimal Origin, decimal Step, int Length)
{
    /// <summary>The point that stands for itself and all greater sums, if there is one.</summary>
    public int? OpenEnd { get; init; }

    /// <summary>Whether the open end is that of an infinite family, whose values are cut off only where they are negligible.</summary>
    public bool IsInfinite { get; init; }

    /// <summary>The value that stands in for all greater ones of each term, where some are <see cref="FarOutliers"/>.</summary>
    public decimal? Ceiling { get; init; }

    /// <summary>The last point that can hold mass.</summary>
    public int Last => OpenEnd ?? Length - 1;

    public static Grid Of(IReadOnlyList<SideModel> sides, decimal? openEnd = null)
    {
        decimal origin = sides.Min(side => side.Least);
        decimal whole = Math.Max(sides.Max(side => side.Greatest), openEnd ?? origin) - origin,
            range = whole;
        decimal step = (openEnd ?? origin) - origin;
        foreach (var side in sides)
        {
            step = Decimals.Gcd(step, side.Least - origin);

            // A tree compares and repeats its parts, so their values themselves must lie on the grid, and not just their distances.
            foreach (var (node, isCount) in side.Tree?.All() ?? [])
            {
                step = Decimals.Gcd(
                    step,
                    isCount ? 0
                        : node is Leaf leaf ? side.Variables[leaf.Index].Values[0]
                        : (node as Number)?.Value ?? 0
                );
                range = Math.Max(
                    range,
                    !isCount && node.Range(side.RangeOf) is var (least, greatest) ? greatest - least : 0
                );
            }

            foreach (var variable in side.Measured)
            {
                foreach (decimal value in variable.Values)
                    step = Decimals.Gcd(value - variable.Values[0], step);
            }
        }
        if (step == 0)
            step = 1;
        // A decimal holds 28 digits, and would round a sum of more without a word.
        double largest = sides.Max(side =>
            Math.Abs((double)side.Constant) + side.Variables.Sum(v => (double)Math.Max(-v.Values[0], v.Values[^1]))
        );
        if (largest / (double)step > 7.9e28 || sides.Any(side => side.IsRounded))
            throw new ConvStatException(
                ErrorId.NumberTooLarge,
                "The sums would need more than 28 digits, since the values differ so much in size. Round them with -RoundTo, or subtract their common offset."
            );
        if ((double)range / (double)step > Limits.Points - 0.5)
            throw new ConvStatException(
                ErrorId.GridTooLarge,
                $"The sums run from {TextFormat.Of(origin)} to {TextFormat.Of(origin + range)} in steps of {TextFormat.Of(Decimals.Trim(step))}, which is more than "
                    + $"{TextFormat.Count(Limits.Points)} points. Remove far outliers with -Where, or round the values with -RoundTo {Limits.StepFor(range)}{(sides.Any(side => side.Counts.Count > 0) ? " on this command, which leaves the numbers of draws alone" : "")}."
            );
        return new(origin, step, (int)(whole / step) + 1) { OpenEnd = (int?)((openEnd - origin) / step) };
    }

    public decimal ValueAt(int point) => Decimals.Trim(Origin + Step * point);

    public int PointOf(decimal value) => (int)((value - Origin) / Step);

    /// <summary>The distance of some grid points, in the data's units.</summary>
    public double Distance(double points) => points * (double)Step;

    public Side Place(SideModel model) => PlaceWhole(Ceiling is { } most ? model.WithTermsAtMost(most) : model);

    private Side PlaceWhole(SideModel model)
    {
        if (model.Tree is not { } tree)
            return new(PointOf(model.Least), [.. model.Variables.Select(variable => Place(variable, Step))]);
        var addends = tree.Draws(i => model.Variables[i].Values[0] + (decimal)model.Variables[i].MeanAboveLeast)
            .Select(
                (draws, i) =>
                {
                    var (variable, step) = (model.Variables[i], model.Counts.Contains(i) ? 1 : Step);
                    return Place(variable, step) with
                    {
                        Start = (long)(variable.Values[0] / step),
                        Draws = Math.Max(1, draws),
                    };
                }
            );
        return new(PointOf(model.Least), [.. addends])
        {
            Tree = tree.WithNumbers(number => number / Step),
            Length = PointOf(model.Greatest) - PointOf(model.Least) + 1,
        };
    }

    private static Addend Place(Variable variable, decimal step) =>
        new(
            Array.ConvertAll(variable.Values, value => (int)((value - variable.Values[0]) / step)),
            variable.Probabilities,
            variable.Size
        )
        {
            Counts = variable.Counts,
            Blocks = variable.Blocks,
        };
}

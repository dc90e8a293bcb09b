using ConvStat.Numerics;

namespace ConvStat.Hypotheses;

/// <summary>The reduction of Lemma 1: the coarsest lattice that holds every sum of every side, numbered from 0.</summary>
internal sealed record Grid(decimal Origin, decimal Step, int Length)
{
    /// <summary>The point that stands for itself and all greater sums, if there is one.</summary>
    public int? OpenEnd { get; init; }

    /// <summary>The last point that can hold mass.</summary>
    public int Last => OpenEnd ?? Length - 1;

    public static Grid Of(IReadOnlyList<LinearModel> sides, decimal? openEnd = null)
    {
        decimal origin = sides.Min(side => side.Least);
        decimal range = Math.Max(sides.Max(side => side.Greatest), openEnd ?? origin) - origin;
        decimal step = (openEnd ?? origin) - origin;
        foreach (var side in sides)
        {
            step = Decimals.Gcd(step, side.Least - origin);
            foreach (var variable in side.Variables)
            {
                foreach (decimal value in variable.Values)
                    step = Decimals.Gcd(value - variable.Values[0], step);
            }
        }
        if (step == 0)
            step = 1;
        if ((double)range / (double)step > Limits.Points - 0.5)
            throw new ConvStatException(
                ErrorId.GridTooLarge,
                $"The sums run from {TextFormat.Of(origin)} to {TextFormat.Of(origin + range)} in steps of {TextFormat.Of(Decimals.Trim(step))}, which is more than "
                    + $"{TextFormat.Count(Limits.Points)} points. Round the values to a coarser step with -RoundTo, or remove far outliers."
            );
        return new(origin, step, (int)(range / step) + 1) { OpenEnd = (int?)((openEnd - origin) / step) };
    }

    public decimal ValueAt(int point) => Decimals.Trim(Origin + Step * point);

    public int PointOf(decimal value) => (int)((value - Origin) / Step);

    public Side Place(LinearModel model) =>
        new(
            PointOf(model.Least),
            [
                .. model.Variables.Select(v => new Addend(
                    Array.ConvertAll(v.Values, value => (int)((value - v.Values[0]) / Step)),
                    v.Probabilities,
                    v.Size
                )
                {
                    Counts = v.Counts,
                }),
            ]
        );
}

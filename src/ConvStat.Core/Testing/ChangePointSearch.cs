using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Series;
using ConvStat.Verdicts;

namespace ConvStat.Testing;

/// <summary>From a side to its changes.</summary>
internal static class ChangePointSearch
{
    /// <param name="options">Their alpha is that of all the groups together.</param>
    /// <param name="groups">The number of groups that share alpha.</param>
    public static List<ChangePoint> Run(SideModel side, TestOptions options, int groups)
    {
        if (
            side.Variables.Select(variable => variable.Blocks?.Kind).Distinct().ToList()
            is not [BlockKind.Time or BlockKind.Order]
        )
            throw new ConvStatException(
                ErrorId.InvalidTime,
                $"{TextFormat.Quote(side.Text)} has neither times nor an order throughout, so no change can be dated. Where the rows are read, give -TimeProperty and the column that dates them, or -InOrder."
            );
        // Exact sums show a change within one bucket, and buckets alone show only one across their edges.
        var history = new History(
            side.HasRanges && side.Tree is null && side.Samples.All(sample => sample.Means?.Blocks is not null)
                ? side.Rebound((sample, _) => sample.WithExact(sample.Means!))
                : side
        );
        List<(long, double)> series = [.. history.Series];
        bool isTimed = history.Kind == BlockKind.Time;
        return
        [
            .. from step in new Segmentation(history).Find(
                options.Within!.In(side.Unit),
                options.Alpha / groups,
                options.Control
            )
            where options.Directions.Contains(step.After > step.Before ? Direction.Higher : Direction.Lower)
            select new ChangePoint(
                options.Group,
                isTimed ? (UnixTime.ToDateTime(step.Key), null) : (null, step.Row + 1),
                (Decimals.ToDigits(step.Before, 5), Decimals.ToDigits(step.After, 5)),
                side.Unit,
                Math.Min(1, groups * step.PValue),
                Words(step)
            )
            {
                Series = series,
            },
        ];

        string Words(Step step) =>
            $"From {(history.IsExact ? "" : "about ")}{(isTimed ? TextFormat.Time(step.Key) : $"row {TextFormat.Count(step.Row + 1)}")} on, {side.Text} is "
            + (step.Before > 0 ? $"{TextFormat.Percent(Math.Abs(step.After / step.Before - 1))} " : "")
            + $"{Vocabulary.Comparative(step.After > step.Before, TimeUnits.InMilliseconds(side.Unit) is not null)}: typically {TimeUnits.Readable(step.After, side.Unit)}, against {TimeUnits.Readable(step.Before, side.Unit)} before."
            + (
                history.MayBeWeekend(step.Key)
                    ? " The weekend may explain it, since a weekly cycle takes two weeks to show."
                    : ""
            );
    }
}

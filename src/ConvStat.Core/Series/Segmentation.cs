using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Series;

/// <summary>One change in a history.</summary>
/// <param name="Key">That of the first block after it.</param>
/// <param name="Row">The number of observations before it.</param>
internal readonly record struct Step(long Key, long Row, double Before, double After, double PValue);

/// <summary>Cuts a history at its changes. The scan finds the clearest one, and is applied again to each part.</summary>
internal sealed class Segmentation(History history)
{
    /// <param name="alpha">The chance of any false change.</param>
    public List<Step> Find(Allowance allowance, double alpha, JobControl control)
    {
        var cuts = new SortedDictionary<int, double> { [0] = 1, [history.Points.Length] = 1 };
        Split(0, history.Points.Length);

        // A change within a day leaves that day halfway between two levels, and is still one change.
        for (int i = 1; i < cuts.Count - 2; i++)
        {
            int[] at = [.. cuts.Keys.Skip(i - 1).Take(4)];
            if (
                at[2] - at[1] == 1
                && (Level(at[1], at[2]) - Level(at[0], at[1])) * (Level(at[2], at[3]) - Level(at[1], at[2])) > 0
            )
                cuts.Remove(cuts[at[1]] > cuts[at[2]] ? at[1] : at[2]);
        }

        // A cut that was made before its neighbours were known may part two stretches that turn out alike.
        for (int[] at = [.. cuts.Keys]; at.Length > 2; at = [.. cuts.Keys])
        {
            var (excess, weakest) = Enumerable
                .Range(1, at.Length - 2)
                .Min(i => (Excess(at[i - 1], at[i], at[i + 1]), i));
            if (excess > 0)
                break;
            cuts.Remove(at[weakest]);
        }

        int[] edges = [.. cuts.Keys.Select(cut => history.Starts[cut])],
            places = [.. cuts.Keys];
        for (int i = 1; i < edges.Length - 1; i++)
            edges[i] = Dated(
                Math.Max(edges[i - 1], history.Starts[Math.Max(0, places[i] - 12)]),
                edges[i],
                Math.Min(edges[i + 1], history.Starts[Math.Min(history.Points.Length, places[i] + 12)])
            );
        return
        [
            .. Enumerable
                .Range(1, edges.Length - 2)
                .Select(i => new Step(
                    history.Hours[edges[i]].From,
                    history.RowsBefore(edges[i]),
                    Typical(places[i - 1], places[i]),
                    Typical(places[i], places[i + 1]),
                    cuts[places[i]]
                )),
        ];

        void Split(int from, int end)
        {
            control.Check();
            var rise = new[] { 1, -1 }
                .Select(sign =>
                    new Scan([
                        .. history
                            .Points.Skip(from)
                            .Take(end - from)
                            .Select(point => point with { Value = sign * point.Value }),
                    ])
                    {
                        Against = Reference.Earlier,
                        First = 2,
                        New = 2,
                        Allowance = Room(from, end, sign),
                        LeastNoise = history.LeastNoise,
                        PriorPoints = Math.Max(Tuning.PriorDays, history.Points.Length / 4),
                        MostScore = (first, last) => Novelty(from, from + first, from + last, end),
                    }.Find()
                )
                .OrderBy(each => each.Test.PValue)
                .ThenByDescending(each => each.Test.Value)
                .First();
            if (2 * rise.Test.PValue >= alpha)
                return;
            foreach (int cut in new[] { from + rise.First, from + rise.End }.Where(cut => cut < end))
                cuts[cut] = 2 * rise.Test.PValue;
            Split(from, from + rise.First);
            Split(from + rise.First, from + rise.End);
            if (from + rise.End < end)
                Split(from + rise.End, end);
        }

        double Room(int from, int end, int sign) =>
            (history.Scale with { Sign = sign }).Room(sign * Level(from, end), allowance);

        double Excess(int from, int cut, int end) =>
            Level(cut, end) - Level(from, cut) is var rise && Novelty(from, cut, end, end) > Tuning.ClearlyOutside
                ? Math.Abs(rise)
                    - Room(from, cut, rise > 0 ? 1 : -1)
                    - Tuning.ClearlyOutside * history.LeastNoise * Math.Sqrt(1.0 / (cut - from) + 1.0 / (end - cut))
                : 0;
    }

    /// <summary>
    /// How far a stretch is from being a chance run of the values around it. One block alone always could be. A flag that
    /// is set only inside the stretch may just be rare, so the stretch's highest and lowest values count among the others too.
    /// </summary>
    private double Novelty(int from, int first, int last, int end)
    {
        if (history.Starts[last] - history.Starts[first] == 1)
            return 0;
        var values = history.Values.AsSpan();
        double[] inside = [.. values[first..last]],
            unseen = history.IsFlag ? [inside.Max(), inside.Min()] : [];
        return Coincidence.Score(inside, [.. values[from..first], .. values[last..end], .. unseen], history.LeastNoise);
    }

    /// <summary>Places a change among the blocks around it, by the one rule for dating.</summary>
    private int Dated(int from, int cut, int end)
    {
        double before = Vectors.Median(history.Levels.Skip(from).Take(cut - from)),
            after = Vectors.Median(history.Levels.Skip(cut).Take(end - cut));
        List<Stretch> around =
        [
            .. Enumerable
                .Range(from, end - from)
                .Select(i => new Stretch(
                    i,
                    i,
                    Math.Sign(after - before) * (history.Levels[i] - before),
                    0,
                    IsSpike(i) ? 0 : history.Hours[i].Weight,
                    0
                )),
        ];
        return
            after != before && Dating.Start(around, Math.Abs(after - before)) is > 0 and var start && from + start < end
            ? from + start
            : cut;

        // A spike lies far from both levels, and says nothing about which it belongs to.
        bool IsSpike(int i) =>
            Math.Min(Math.Abs(history.Levels[i] - before), Math.Abs(history.Levels[i] - after))
            > Math.Abs(after - before) + History.Spike * history.LeastNoise;
    }

    private double Level(int from, int end) => history.Points.Skip(from).Take(end - from).Average(point => point.Value);

    /// <summary>The typical value of a flag is its share.</summary>
    private double Typical(int from, int end) =>
        history.IsFlag
            ? PeriodScan.Share(history.Hours.GetRange(history.Starts[from], history.Starts[end] - history.Starts[from]))
            : history.Scale.ValueOf(Level(from, end));
}

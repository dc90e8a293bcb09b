using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;
using ConvStat.Samples;
using MathNet.Numerics;

namespace ConvStat.Series;

/// <summary>
/// The faults that leave the level alone: an outage of an hour, or a few requests that hang. Each is judged against the
/// worst that is remembered, so a host that stalls as it always did has none.
/// </summary>
internal sealed class Incidents(PeriodScan period)
{
    private readonly Usual usual = period.Usual;
    private int? worstHour;

    /// <summary>The baseline's days, and those since that belonged to no finding.</summary>
    private readonly List<Day> earlier = [.. period.Usual.Days, .. period.Remembered.Where(day => !day.IsFinding)];

    /// <summary>The clearest of the three signs, each of which has its share of alpha.</summary>
    public TestStatistic Test =>
        field != default
            ? field
            : field = usual.Scale.IsShare
                ? Outage()
                : new[] { (Test: Tail(), Share: 0.5), (Test: Outage(), Share: 0.1), (Test: FarValues(), Share: 0.4) }
                    .Select(each => each.Test with { PValue = Math.Min(1, each.Test.PValue / each.Share) })
                    .OrderBy(test => test.PValue)
                    .First();

    private double WorstBefore => earlier.Max(day => day.Worst);

    private int WorstHour =>
        worstHour ??= Enumerable
            .Range(0, period.Hours.Count)
            .Aggregate((a, b) => usual.TwoHours(period.Hours, b) > usual.TwoHours(period.Hours, a) ? b : a);

    /// <summary>A level far beyond any that a remembered hour had twice.</summary>
    private double HighLevel =>
        Math.Max(
            earlier.Max(day => day.High),
            usual.Scale.LevelOf((double)usual.Rows.Quantile(usual.Scale.Sign > 0 ? 0.99 : 0.01))
        ) + Math.Log(Tuning.IncidentFactor);

    /// <summary>A level far beyond that of the worst two hours that are remembered. For failures, any failure is beyond it.</summary>
    private double WorseLevel =>
        usual.Scale.IsShare
            ? usual.Scale.LevelOf(0.5)
            : usual.Level + WorstBefore + Math.Log(Tuning.WorseHoursFactor / 2);

    private bool HasWorseHours =>
        usual.TwoHours(period.Hours, WorstHour) > WorstBefore + Math.Log(Tuning.WorseHoursFactor);

    /// <summary>The hours of a period that stand furthest above their usual level, if they are worth a mention.</summary>
    public static LesserIncident? Worst(Usual usual, List<Hour> own)
    {
        var hours = own.ConvertAll(hour => new Stretch(
            hour.From,
            hour.To,
            hour.Level - usual.Expected(hour),
            usual.RowVariance / hour.Size,
            hour.Weight,
            usual.Expected(hour)
        ));
        int peak = Enumerable.Range(0, hours.Count).Aggregate((a, b) => Beyond(b) > Beyond(a) ? b : a),
            first = peak,
            end = peak + 1;
        if (Beyond(peak) < Math.Log(Tuning.MentionedFactor))
            return null;
        while (first > 0 && hours[first - 1].Excess > hours[peak].Excess / 2)
            first--;
        while (end < hours.Count && hours[end].Excess > hours[peak].Excess / 2)
            end++;
        var inside = Stretch.Joined(hours.GetRange(first, end - first));
        return Dating.ExtentOf(hours, (first, end), usual.Rows.Blocks!.Kind) is { } when
            ? new(when, usual.Scale.ValueOf(inside.Level + inside.Excess), usual.Scale.ValueOf(inside.Level))
            : null;

        double Beyond(int i) => hours[i].Excess - Tuning.ClearlyOutside * Math.Sqrt(hours[i].Variance);
    }

    /// <summary>The limit that tells the period from its baseline best, and when the values beyond it came.</summary>
    public Surge Describe()
    {
        double level = usual.Scale.IsShare
            ? WorseLevel
            : new[]
            {
                HighLevel,
                HasWorseHours ? WorseLevel : HighLevel,
                usual.Far,
                usual.Far - Math.Log(Tuning.FarFactor / 1.5),
            }
                .Where(each => Beyond(period.Rows, each).Count > 0)
                .DefaultIfEmpty(usual.Level)
                .OrderBy(each => Math.Max(1e-12, Counted(each).PValue))
                .ThenBy(each => Beyond(usual.Rows, each).Count)
                .First();
        double limit = Limit(level),
            sign = usual.Scale.Sign;
        var (rows, own) = (period.Rows, Beyond(period.Rows, level).Count);
        double overall = (double)own / rows.Size;
        List<Stretch> hours = [.. rows.Blocks!.Blocks.Select(ShareIn)];
        var peak = usual.Scale.IsShare
            ? hours[WorstHour]
            : hours.Aggregate((a, b) => b.Weight * (b.Excess - overall) > a.Weight * (a.Excess - overall) ? b : a);

        // Values that came all along have a densest stretch too, which is no episode unless it holds most of them.
        var dated = new[] { peak, hours[0] with { To = hours[^1].To } }
            .Select(start => Dating.Of(hours, (start.From, start.To), hours[^1].To - hours[0].From, _ => 0))
            .Where(each =>
                usual.Scale.IsShare
                || (
                    Stretch.Joined(hours.GetRange(each.First, each.End - each.First)) is var inside
                    && inside.Excess * inside.Weight
                        >= 0.85 * (own - (double)Beyond(usual.Rows, level).Count / usual.Rows.Size * rows.Size)
                )
            )
            .DefaultIfEmpty((0, hours.Count))
            .First();
        return new(
            Dating.ExtentOf(hours, dated, period.Kind),
            (Direction)usual.Scale.Sign,
            limit,
            (own, rows.Size),
            (Beyond(usual.Rows, level).Count, usual.Rows.Size)
        );

        Stretch ShareIn(Block block)
        {
            double count = 0;
            for (int j = 0; j < block.Indexes.Length; j++)
                count += sign * (double)rows.Values[block.Indexes[j]] > sign * limit ? block.Counts[j] : 0;
            return new(
                rows.Blocks.Held(block).From,
                rows.Blocks.Held(block).To,
                count / block.Size,
                overall / block.Size,
                block.Size,
                0
            );
        }
    }

    /// <summary>Given their sum, the later of two counts is binomial if nothing has changed.</summary>
    private static TestStatistic Binomial(double own, double other, double share) =>
        new(own, 0, own > 0 ? SpecialFunctions.BetaRegularized(own, other + 1, share) : 1);

    /// <summary>Did the mean draw away from the typical value for a stretch of days? It is asked with and without the cap.</summary>
    private TestStatistic Tail()
    {
        double now = period.Fresh.Sum(day => day.Total) / period.Rows.Size,
            before = earlier.Sum(day => day.Total) / earlier.Sum(day => day.Size),
            ofHours = period.Fresh.Average(OfMean) - earlier.Average(OfMean);
        if (
            usual.Scale.Sign < 0
            || usual.Rows.Values[0] < 0
            || !(
                now - before > LeastAdded(before, 0.5)
                || usual.Scale.ValueOf(usual.Level + ofHours) - usual.Scale.ValueOf(usual.Level)
                    > LeastAdded(usual.Scale.ValueOf(usual.Level), 0.5)
            )
        )
            return TestStatistic.NothingToTest;
        double room = usual.Scale.Room(usual.DayLevel, period.Allowance),
            ofTail = Scatter(hour => hour.Tail),
            ofWhole = Scatter(hour => usual.Scale.LevelOf(hour.Mean) - hour.Level);
        return new[]
        {
            period.ScanOf(day => (day.Tail / day.Weight, ofTail / day.Hours), room / 2, Tuning.LeastTailNoise),
            period.ScanOf(day => (day.WholeTail / day.Weight, ofWhole / day.Hours), room / 2, Tuning.LeastTailNoise),
        }
            .Select(scan => scan.Find().Test)
            .OrderBy(test => test.PValue)
            .First()
            .AmongOthers(2);

        static double OfMean(Day day) => (day.Level + day.WholeTail - day.Usual) / day.Weight;

        double Scatter(Func<Hour, double> value) =>
            usual.Hours.Average(value) is var mean ? usual.Hours.Average(hour => Math.Pow(value(hour) - mean, 2)) : 0;
    }

    /// <summary>Were there values, two hours or a day far beyond the worst that is remembered?</summary>
    private TestStatistic Outage() =>
        usual.Scale.IsShare
            ? WorseHours()
            : new[] { Matters(HighLevel) ? Counted(HighLevel) : TestStatistic.NothingToTest, WorseHours(), WorseDay() }
                .OrderBy(test => test.PValue)
                .First()
                .AmongOthers(3);

    /// <summary>Where days differ widely, a week of them is too few for the scan to prove even a tenfold one.</summary>
    private TestStatistic WorseDay()
    {
        double worst = earlier.Max(usual.LevelOf),
            limit = worst + Math.Max(Math.Log(Tuning.IncidentFactor), usual.Scale.Room(worst, period.Allowance));
        var scores = period
            .Fresh.Where(usual.IsWholeDay)
            .Select(day => (usual.LevelOf(day) - limit) / Math.Sqrt(usual.VarianceOf(day) + 1e-12))
            .ToList();
        return scores.Count == 0
            ? TestStatistic.NothingToTest
            : TestStatistic.OfScore(scores.Max(), StudentT.Normal, scores.Count);
    }

    /// <summary>Do the worst two hours hold more bad values than the worst that are remembered could have, by far?</summary>
    private TestStatistic WorseHours()
    {
        if (!HasWorseHours || !(usual.Scale.IsShare || Matters(WorseLevel)))
            return TestStatistic.NothingToTest;
        var (from, to) = (period.Hours[Math.Max(0, WorstHour - 1)].From, period.Hours[WorstHour].To);
        var rows = period.Rows.During((first, last) => first >= from && last <= to)!;
        double bad = Beyond(rows, WorseLevel).Count,
            known = usual.Scale.IsShare
                ? usual.Scale.ValueOf(usual.Level + WorstBefore + Math.Log(2))
                : Math.Max(Tuning.BadInWorstHours, (double)Beyond(usual.Rows, WorseLevel).Count / usual.Rows.Size);
        return new(
            bad,
            0,
            bad > 0 && known < 1
                ? Math.Min(1, period.Hours.Count * SpecialFunctions.BetaRegularized(bad, rows.Size - bad + 1, known))
                : 1
        );
    }

    /// <summary>Were more values than before far out? Where they have come in spells, a whole spell counts as one.</summary>
    private TestStatistic FarValues()
    {
        double own = period.Fresh.Sum(day => day.FarValues),
            hours = period.Hours.Count,
            length = FarValuesInASpell();

        // A busier hour is likelier to hold such a value, so more traffic alone must not count.
        double share = Math.Max(
            hours / (hours + earlier.Sum(day => day.Hours)),
            period.Rows.Size / (period.Rows.Size + earlier.Sum(day => day.Size))
        );
        return
            Matters(usual.Far)
            && period.Fresh.Count(day => day.FarValues > 0) > period.Fresh.Count / 2
            && period.Fresh.Count > 2
            ? Binomial(own / length, earlier.Sum(day => day.FarValues) / length, share)
            : TestStatistic.NothingToTest;
    }

    /// <summary>It shows in the baseline's runs of hours that have far values, or in how much their number varies between days.</summary>
    private double FarValuesInASpell()
    {
        double known = usual.Hours.Count(hour => hour.Highest > usual.Far),
            inAnHour =
                usual.Hours.Sum(hour => Math.Pow(usual.FarValues(hour), 2))
                / Math.Max(1, usual.Hours.Sum(usual.FarValues)),
            spells = usual
                .Hours.Where(
                    (hour, i) => hour.Highest > usual.Far && (i == 0 || usual.Hours[i - 1].Highest <= usual.Far)
                )
                .Count(),
            inADay = earlier.Sum(day => day.FarValues * day.FarValues) / Math.Max(1, earlier.Sum(day => day.FarValues));
        return Math.Max(
            Math.Max(1, inAnHour) * Math.Max(1, known * (1 - known / usual.Hours.Count) / Math.Max(1, spells)),
            inADay - earlier.Average(day => day.FarValues)
        );
    }

    private TestStatistic Counted(double level) =>
        Binomial(
            Beyond(period.Rows, level).Count,
            Beyond(usual.Rows, level).Count,
            period.Rows.Size / ((double)period.Rows.Size + usual.Rows.Size)
        );

    /// <summary>Whether the values beyond a level add enough to the mean to matter.</summary>
    private bool Matters(double level) =>
        Beyond(period.Rows, level).Added - Beyond(usual.Rows, level).Added
        > LeastAdded(
            Math.Max(
                Math.Abs((double)usual.Rows.Values[0] + usual.Rows.MeanAboveLeast),
                usual.Rows.Values[0] < 0 ? Math.Sqrt(usual.Rows.CentralMoment(2)) : 0
            )
        );

    private double LeastAdded(double mean, double part = 1) =>
        Math.Max(part * Tuning.LeastAdded * mean, period.Allowance.Room(mean));

    /// <summary>A limit is rounded, so that a verdict can give it exactly. It lies some steps out, so that a flag has no surges.</summary>
    private double Limit(double level) =>
        Decimals.ToDigits(
            usual.Scale.IsShare || usual.Scale.Sign < 0
                ? usual.Scale.ValueOf(level)
                : Math.Max(
                    usual.Scale.ValueOf(level),
                    usual.Scale.ValueOf(usual.Level)
                        + 5 * Math.Min(usual.Scale.Unit, (double)RoundingError.Step([usual.Rows, period.Rows]))
                ),
            2
        );

    /// <summary>The values beyond a level: their number, and how far they take the mean from the typical value.</summary>
    private (long Count, double Added) Beyond(Variable rows, double level)
    {
        var (count, added, sign, limit, least) = (0L, 0.0, usual.Scale.Sign, Limit(level), (double)rows.Values[0]);
        for (
            int j = sign > 0 ? rows.Values.Length - 1 : 0;
            j >= 0 && j < rows.Values.Length && sign * (least + rows.AboveLeast[j]) > sign * limit;
            j -= sign
        )
            (count, added) = (
                count + rows.Counts![j],
                added + rows.Probabilities[j] * sign * (least + rows.AboveLeast[j] - usual.Scale.ValueOf(usual.Level))
            );
        return (count, added);
    }
}

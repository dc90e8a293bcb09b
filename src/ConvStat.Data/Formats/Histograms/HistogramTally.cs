using System.Runtime.CompilerServices;
using System.Text;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>
/// Turns series into samples. Each bucket becomes a row with the series' labels, so that names, groups, conditions and
/// times work as they do for any rows.
/// </summary>
internal static class HistogramTally
{
    private const string ValueColumn = "\u0001value",
        CountColumn = "\u0001count",
        NameColumn = "\u0001name",
        TimeColumn = "\u0001time";

    /// <summary>Series with fewer times than this are not split into blocks unless that is asked for, since no test could use so few.</summary>
    private const int LeastTimes = 8;

    public static Dataset Of(List<HistogramSeries> all, RowOptions given, JobControl control)
    {
        if (
            given
            is not {
                Joint: false,
                InOrder: false,
                CountProperty: null,
                Buckets: null,
                Computed.Count: 0,
                RoundTo: null,
                Missing.IsEmpty: true,
                Zero.IsEmpty: true
            }
        )
            throw new ConvStatException(
                ErrorId.RangesNotSupported,
                "A histogram has its own buckets and counts, and no single values. Leave out -Joint, -InOrder, -CountProperty, -Buckets, -RoundTo, -MissingValue, -ZeroValue and any computed column."
            );
        var series = Wanted(all, given);
        var known = series.SelectMany(each => each.Labels).Select(label => label.Name).Distinct();
        series.ForEach(each => each.CheckSum());
        series = Added(series, [.. given.Mentioned]);
        bool hasTimes = series.TrueForAll(each => each.Points.TrueForAll(point => point.Time is not null)),
            usesTimes =
                given.TimeProperty is not null
                || (
                    given.ClusterBy is null
                    && hasTimes
                    && series
                        .SelectMany(each => each.Points)
                        .Select(point => point.Time)
                        .Distinct()
                        .Skip(LeastTimes - 1)
                        .Any()
                );
        if (usesTimes && !hasTimes)
            throw new ConvStatException(
                ErrorId.InvalidTime,
                "This histogram counts from the start of its process, and has no times. Ask Prometheus for a range of it, with /api/v1/query_range, or leave -TimeProperty out."
            );
        var options = given with
        {
            NameProperty = given.NameProperty ?? NameColumn,
            ValueProperty = ValueColumn,
            CountProperty = CountColumn,
            TimeProperty = usesTimes ? TimeColumn : null,
            Wanted = null,
            RequiresWanted = false,
            FormatUnit = null,
            Unit = null,
        };

        // The rows count each bucket by its number. The sums of the same rows are counted beside them.
        var (numbers, (counts, means)) = (
            new Dictionary<(Bucket, string?), int>(),
            (new DatasetBuilder(options), new DatasetBuilder(options))
        );
        var layouts = new Dictionary<string, Layout>();

        long row = 0;
        for (int i = 0; i < series.Count; i++)
        {
            control.Check((double)i / series.Count);
            var (own, labels) = (series[i], series[i].Labels);
            string[] headings =
            [
                ValueColumn,
                CountColumn,
                TimeColumn,
                NameColumn,
                .. labels.Select(label => label.Name),
            ];
            string key = string.Join("\0", headings);
            var layout = layouts.TryGetValue(key, out var made) ? made : layouts[key] = new(headings, options);
            var values = new ValueRow([
                null,
                null,
                null,
                own.Name.Length > 0 ? own.Name : NameOf(given),
                .. labels.Select(label => label.Value),
            ]);
            foreach (var point in own.Points)
            {
                values.Values[2] = point.Time is { } time ? UnixTime.ToDateTime(time) : null;
                if (point.Counts[0] > 0 && point.Buckets[0] is { Upper: < 0 } first && first.Lower == first.Upper)
                    throw own.Invalid(
                        "has values below its lowest edge, which is negative, and so they have no bound. Give the histogram a lower edge"
                    );

                for (int b = 0; b < point.Counts.Length; b++)
                {
                    if (point.Counts[b] > 0)
                        Add(
                            counts,
                            numbers.TryGetValue((point.Buckets[b], own.Unit), out int number)
                                ? number
                                : numbers[(point.Buckets[b], own.Unit)] = numbers.Count,
                            point.Counts[b]
                        );
                }

                if (point.Counts.Sum() is > 0 and var size && point.Sum is { } sum)
                    Add(
                        means,
                        (decimal)
                            Decimals.ToDigits((double)(sum / size * TimeUnits.Factor(own.Unit, series[0].Unit)), 12),
                        size
                    );
            }

            void Add(DatasetBuilder builder, object value, long count)
            {
                (values.Values[0], values.Values[1]) = (value, count);
                builder.Add(layout, values, ++row);
            }
        }

        if (
            options.FirstAbsent(
                [
                    ValueColumn,
                    CountColumn,
                    TimeColumn,
                    NameColumn,
                    .. series.SelectMany(each => each.Labels).Select(label => label.Name).Distinct(),
                ],
                mayLieInside: false
            ) is
            { } absent
        )
            throw Layout.MissingProperty(absent, known);
        return Samples(
            counts.Finish().Checked(),
            series.Exists(each => each.Points.Exists(point => point.Sum is not null && point.Counts.Sum() > 0))
                ? means
                : null,
            [.. numbers.Keys],
            series,
            given
        );
    }

    /// <summary>
    /// The series with only the labels that were named. Those that are then alike, and have the same buckets and no times,
    /// are added up at once, since a scrape has thousands.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static List<HistogramSeries> Added(List<HistogramSeries> all, string[] mentioned)
    {
        var (added, byKey, key) = (
            new List<HistogramSeries>(),
            new Dictionary<string, HistogramSeries>(),
            new StringBuilder()
        );
        var named = new LabelCache<bool>(name => mentioned.Contains(name, Names.Comparer));
        foreach (var series in all)
        {
            key.Clear().Append(series.Name);
            foreach (var (name, value) in series.Labels)
            {
                if (named.Get(name.AsSpan()))
                    key.Append('\0').Append(name).Append('\0').Append(value);
            }

            string text = key.ToString();
            if (
                byKey.TryGetValue(text, out var alike)
                && (alike.Points, series.Points) is ([{ Time: null } sum], [{ Time: null } more])
                && sum.Buckets == more.Buckets
                && sum.Sum is null == more.Sum is null
                && alike.Unit == series.Unit
            )
            {
                for (int i = 0; i < sum.Counts.Length; i++)
                    sum.Counts[i] = Limits.AddCounts(sum.Counts[i], more.Counts[i]);
                alike.Points[0] = sum with { Sum = sum.Sum + more.Sum };
                continue;
            }

            added.Add(
                byKey[text] = series with { Labels = [.. series.Labels.Where(label => named.Get(label.Name.AsSpan()))] }
            );
        }

        return added;
    }

    private static string NameOf(RowOptions given) =>
        given.ValueProperty ?? (given.RequiresWanted ? given.Wanted![0] : given.Name) ?? "Value";

    /// <summary>The series of the histograms that were named. With -NameProperty, that is one histogram.</summary>
    private static List<HistogramSeries> Wanted(List<HistogramSeries> all, RowOptions given)
    {
        IReadOnlyList<string>? named =
            given.ValueProperty is { } value ? [value]
            : given.RequiresWanted || given.NameProperty is null ? given.Wanted
            : null;
        string[] known = [.. all.Select(each => each.Name).Distinct()];
        var matching = new HashSet<string>(
            known.Where(name => name.Length == 0 || named is null || named.Any(each => given.Means(each, name)))
        );
        var series = all.FindAll(each =>
            matching.Contains(each.Name)
            && (named is not null || each.Points.Count > 0 || each.Fault?.IsEmptySource != true)
        );
        if (
            named?.FirstOrDefault(each =>
                given.RequiresWanted || matching.Count == 0
                    ? !known.Any(name => name.Length == 0 || given.Means(each, name))
                    : false
            ) is
            { } absent
        )
            throw new ConvStatException(
                ErrorId.MissingProperty,
                $"There is no histogram {TextFormat.Quote(absent)}. Name one without _bucket: {TextFormat.List(known, 50)}."
            )
            {
                Known = known,
            };
        if (series.Find(each => each.Fault is not null) is { } faulty)
            throw new ConvStatException(ErrorId.InvalidHistogram, faulty.Fault!.Message);
        if (
            given.NameProperty is not null
            && series.Select(each => each.Name).Distinct().ToList() is [_, _, ..] several
        )
            throw new ConvStatException(
                ErrorId.InvalidParameter,
                $"-NameProperty takes the variables from one histogram, and there are several: {TextFormat.List(several)}. Name one, as -ValueProperty."
            );
        return series.Exists(each => each.Points.Exists(point => point.Counts.Sum() > 0))
            ? series
            : throw all.Find(each => each.Fault is not null)?.Fault
                ?? new(
                    ErrorId.NoData,
                    "There is no histogram with observations. Check the query, and that its range holds two scrapes or more."
                )
                {
                    IsEmptySource = all.Count > 0,
                };
    }

    private static Dataset Samples(
        Dataset counted,
        DatasetBuilder? means,
        List<(Bucket Bucket, string? Unit)> buckets,
        List<HistogramSeries> series,
        RowOptions given
    )
    {
        Dataset? sums = null;
        try
        {
            sums = means?.Finish();
        }
        catch (ConvStatException fault) when (fault.Id is ErrorId.NoData or ErrorId.MissingProperty)
        {
            // The series that were kept have no sums.
        }

        var data = Dataset.Of(
            counted
                .Groups.SelectMany(group => group.Samples)
                .Select(sample =>
                {
                    var used = Array.ConvertAll(sample.Tally.Values, number => buckets[(int)number]);
                    string? unit = TimeUnits.Finest(used.Select(each => each.Unit));
                    var own = Array.ConvertAll(used, each =>
                        new Buckets([each.Bucket]).Times(TimeUnits.Factor(each.Unit, unit)).All[0]
                    );
                    var exact = sums
                        ?.Find(sample.Group)
                        ?.Samples.FirstOrDefault(each => Names.Same(each.Name, sample.Name))
                        ?.Tally.Map(DiscreteSample.Order, mean => mean * TimeUnits.Factor(series[0].Unit, unit));
                    var joined = new Buckets(Bucket.Joined(own), exact?.Size == sample.Size ? exact : null);
                    return new DiscreteSample(
                        sample.Name,
                        sample.Group,
                        sample.Tally.Map(DiscreteSample.Order, number =>
                            joined.Of(own[Array.BinarySearch(sample.Tally.Values, number)].Middle).Middle
                        ),
                        0,
                        sample.Noticed with
                        {
                            Buckets = joined,
                            Unit = given.Unit ?? unit,
                        }
                    );
                })
        );
        data.Warnings.AddRange(counted.Warnings);
        return data;
    }
}

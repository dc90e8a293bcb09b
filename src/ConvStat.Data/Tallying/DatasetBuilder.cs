using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>Takes the rows, plain values and samples of one source, and gives the dataset that they make.</summary>
internal sealed class DatasetBuilder
{
    private readonly Dataset data = new();
    private readonly DateOrderTally rows;
    private readonly ColumnSurvey survey;
    private readonly List<string> headings = [];
    private readonly HashSet<string> seenHeadings = new(Names.Comparer);
    private readonly Memo<bool> seenLayouts = new();
    private readonly RowParser parser;
    private Layout? lastLayout;
    private PlainValues? values;
    private long leftOut;
    private bool hasUnblockedSamples;
    private bool hasSamplesWithMissing;
    private (string Text, SampleNotes Notes) lastNotes = ("", SampleNotes.None);

    /// <param name="place">Says where a row stands; "row 7" by default.</param>
    /// <param name="earlier">The files that were read before this one, which its rows follow.</param>
    public DatasetBuilder(RowOptions options, Func<long, string>? place = null, Dataset? earlier = null)
    {
        Options = options;
        Place = place ?? (number => $"row {TextFormat.Of(number)}");
        rows = new(options, Place, earlier);
        survey = new(options);
        parser = new(options, Place) { Survey = survey };
    }

    public RowOptions Options { get; }

    public Func<long, string> Place { get; }

    /// <summary>The parser for the source's first rows.</summary>
    public RowParser FirstParser => parser;

    /// <summary>Whether the source is delimited by semicolons, which hints at decimal commas.</summary>
    public bool UsesSemicolons { get; set; }

    /// <summary>Every column that any row had.</summary>
    public IReadOnlyList<string> Headings => headings;

    /// <summary>The columns of a date and a time of day that were joined, if any were.</summary>
    public string[] JoinedHeadings =>
        lastLayout?.Time.DateAndClock is var (date, clock)
            ? [lastLayout.Headings[date], lastLayout.Headings[clock]]
            : [];

    /// <summary>Reads and counts one row.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Layout layout, Row row, long number)
    {
        parser.Batch.Clear();
        parser.Add(layout, row, number);
        if (parser.Batch.Count > 0)
            Add(parser.Batch[0], parser.Batch.FieldsOf(parser.Batch[0]));
    }

    /// <summary>Counts a row that has been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        if (row.Layout != lastLayout || row.Layout.HoldsSamples)
            AddUnusual(row, fields);
        else if (row.Marks == RowMarks.LeftOut)
            leftOut++;
        else
            rows.Add(row, fields);
    }

    public void Warn(string warning) => data.Warnings.Add(warning);

    public void AddValue(object? value, long number) => (values ??= new(Options, Place)).Add(value, number);

    /// <summary>Counts a plain value several times, as a tally gives it.</summary>
    public void AddValue(object? value, object? count, long number) =>
        (values ??= new(Options, Place)).Add(value, count, number);

    /// <param name="property">Looks up a property of the sample's carrier, such as the host that it came from.</param>
    public void AddSample(object sample, Func<string, object?> property)
    {
        if (
            Options.Computed.FirstOrDefault(column => !Names.Same(column.Text, (sample as DiscreteSample)?.Name)) is
            { } computed
        )
            throw new ConvStatException(
                ErrorId.InvalidParameter,
                $"{TextFormat.Quote(computed.Text)} is computed in each row, and samples have lost their rows. Give it where the rows are read, or write {TextFormat.Argument(computed.Expression)} as a side."
            );
        if (Options.Where.Count > 0 || Options.Window is not null)
            throw new ConvStatException(
                ErrorId.InvalidParameter,
                "-Where, -Since and -Until pick rows, and samples have lost their rows. Give them where the rows are read."
            );
        var (single, joint) = (sample as DiscreteSample, sample as JointSample);
        string? group = joint?.Group ?? single?.Group;
        object?[] keys =
        [
            .. Options.GroupBy.Select(name =>
                property(name) ?? (Names.Same(name, RowOptions.SourceFile) ? Options.FileName : null)
            ),
        ];
        if (keys.Length > 0 && !keys.Contains(null))
            group = GroupLabels.Join(Array.ConvertAll(keys, ObjectValues.Label));
        else if (keys.Length > 0 && group is null && !Options.AllowsUngroupedSamples)
            throw new ConvStatException(
                ErrorId.MissingProperty,
                $"The samples are already tallied and have no {TextFormat.Quote(Options.GroupBy[Array.IndexOf(keys, null)])}. Give -GroupBy where the rows are tallied."
            );

        data.AddNotRead((joint?.Noticed ?? single!.Noticed).NotRead);
        hasUnblockedSamples |= (joint?.Size ?? single!.Size) > 0 && (joint?.BlockKind ?? single?.BlockKind) is null;
        hasSamplesWithMissing |= (joint?.Missing ?? single!.Missing) > 0;
        IReadOnlyList<string> names = joint?.Names ?? (IReadOnlyList<string>)[single!.Name];
        data.Offer(names);
        string[] kept = [.. names.Where(name => !Options.RequiresWanted || Options.Wants(name))];
        if (kept.Length > 0 && joint is not null)
            data.GroupOf(group).Add(joint.Project(kept).Recoded(Options.Recoding));
        else if (kept.Length > 0)
            AddRecoded(group, single!);
    }

    /// <summary>Takes in samples that were made with these same options.</summary>
    public void Add(Dataset other)
    {
        data.Add(other);
        data.Warnings.AddRange(other.Warnings);
    }

    /// <summary>Notes a table's columns, and refuses it if it lacks one that was named.</summary>
    public void CheckHeadings(Layout? layout = null)
    {
        if (layout is { HoldsSamples: false })
            headings.AddRange(layout.Headings.Where(seenHeadings.Add));
        if (headings.Count > 0 && Options.FirstAbsent(headings, mayLieInside: layout is not null) is { } absent)
            throw Options.Absent(absent, headings).With(survey.LongRowsAdvice);
    }

    public Dataset Finish()
    {
        CheckHeadings();
        var tally = rows.Finish();
        if (headings.Count == 0 && tally.Rows > 0 && Options.FirstAbsent([], mayLieInside: false) is { } nested)
            throw Options.Absent(nested, []);
        if (
            leftOut + tally.Rows > 0
            && tally.Groups.Count == 0
            && (Options.Where.Count > 0 || Options.Window is not null)
        )
            throw NoRowsLeft(leftOut + tally.Rows, byTime: tally.Rows > 0);
        if (values is { HasAny: true } && (tally.Rows > 0 || data.Groups.Count > 0))
            throw new ConvStatException(
                ErrorId.MixedInput,
                "The input mixes plain values with rows or samples. Give one kind, or tally each kind first."
            );
        if (values is { HasAny: true })
            values.AddTo(data);
        else
            new SampleBuilder(tally, Options, Place).AddTo(data, UsesSemicolons);
        if (rows.ShownDayFirst is { } dayFirst)
            data.Shown.DayFirst.Add(dayFirst);
        (data.TimeColumn, data.Advice) = (survey.TimeColumn, survey.LongRowsAdvice);
        if (Options.TimeProperty is not null && tally.Groups.Count > 0 && LooksLikeSpreadsheetDates())
            data.Warnings.Add(
                $"The times in '{Options.TimeProperty}' were read as Unix time, and fall on 1 January 1970. If they are a spreadsheet's day numbers, format the column as dates and export it again."
            );
        if (Options.BlockKind is not null && hasUnblockedSamples)
            data.Warnings.Add(
                "Some samples were tallied without blocks, and cannot be given any now. Give -TimeProperty, -InOrder or -ClusterBy where the rows are read."
            );

        if (hasSamplesWithMissing && !Options.Zero.IsEmpty)
            data.Warnings.Add(
                "Some samples were already tallied, and their missing values cannot become zeros now. Give -ZeroValue where the rows are read."
            );
        List<string> known = [.. data.VariableNames.Union(tally.Offered, Names.Comparer)];
        if (
            Options.RequiresWanted
            && known.Count > 0
            && Options.Wanted!.FirstOrDefault(given => !known.Exists(name => Options.Means(given, name))) is { } absent
        )
            throw Layout
                .MissingProperty(absent, known)
                .With(
                    Options.NameProperty is not null && absent.Contains('=')
                        ? "A long row has one value, so compute that, as in -ValueProperty 'Ms = 1000*Seconds'."
                        : null
                );
        if (data.VariableNames.Count > 0)
            return data;
        throw new ConvStatException(
            ErrorId.NoData,
            tally.Rows > 0 && Options.NameProperty is null
                ? $"None of the columns holds numbers: {TextFormat.List(headings)}. Check the delimiter and the header, or name a column with -Property. Durations and nested properties are read only by name."
                : "There are no observations. Give values, rows or samples."
        )
        {
            IsEmptySource = tally.Rows == 0,
        };
    }

    private void AddRecoded(string? group, DiscreteSample sample)
    {
        var recoding = Options.RecodingOf(sample.Name);
        var recoded = sample.Recoded(recoding);
        if (recoding.RoundTo is not null && recoded.Tally.Values.Length == 1 && sample.Tally.Values.Length > 1)
            Warn(Recoding.LeavesOneValue(sample.Name));
        if (recoding is { RoundTo: not null, RoundsToDuration: true } && TimeUnits.InMilliseconds(recoded.Unit) is null)
            Warn(
                $"'{sample.Name}' has no known unit of time, so the duration in -RoundTo counts in milliseconds. Give its unit with -Unit."
            );
        data.GroupOf(group).Add(recoded);
    }

    private ConvStatException NoRowsLeft(long rowCount, bool byTime) =>
        new(
            ErrorId.NoData,
            $"None of the {TextFormat.Counted(rowCount, "row")} is left: "
                + (
                    !byTime
                        ? $"none meets -Where {TextFormat.List(Options.Where.Select(condition => TextFormat.Quote(condition.Text)))}. Check the conditions against the data."
                    : Options.Window!.Seen is null
                        ? "none lies in the period of -Since and -Until. Check the dates, which count as UTC unless they name a zone."
                    : "the check has seen them all. Find out why no new ones arrive."
                )
        )
        {
            IsEmptySource = true,
        };

    /// <summary>A spreadsheet numbers the days of 1982 to 2064 from 30,000 to 60,000, which could also be seconds.</summary>
    private bool LooksLikeSpreadsheetDates() =>
        data
            .Samples.Select(sample => (sample as DiscreteSample)?.Tally.Blocks ?? (sample as JointSample)?.Tally.Blocks)
            .OfType<SampleBlocks>()
            .Select(blocks => blocks is { First: >= 30_000_000, Last: <= 60_000_000 })
            .DefaultIfEmpty(false)
            .All(fits => fits);

    private void AddUnusual(in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        var layout = lastLayout = row.Layout;
        if (layout.HoldsSamples)
        {
            var stored = (Row)row.Detail!;
            object? Field(string name) => stored.GetValue(Names.IndexOf(layout.Headings, name));
            AddSample(StoredSamples.Read(Field, ParseNotes), Field);
            return;
        }
        if (!seenLayouts.TryGet(layout, out _) && seenLayouts.Set(layout, true))
            headings.AddRange(layout.Headings.Where(seenHeadings.Add));
        Add(row, fields);
    }

    /// <summary>The samples of one import have the same list of files that were not read, which may be long.</summary>
    private SampleNotes ParseNotes(string text) =>
        (lastNotes.Text == text ? lastNotes : lastNotes = (text, SampleNotes.Parse(text))).Notes;
}

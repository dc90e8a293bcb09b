using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Series;

/// <summary>The typical values of a period and of its baseline, which are their geometric means over time.</summary>
/// <param name="Expected">The least and the greatest that the baseline suggests for this time of the day.</param>
/// <param name="LeastFound">The typical value that would just have been proved a change. Null where none would.</param>
internal sealed record TypicalValues(
    double Before,
    double After,
    (double Low, double High) Expected,
    double? LeastFound
)
{
    /// <summary>Whether the two differ by more than the scatter of single rows explains.</summary>
    public bool AreApart { get; init; }
}

/// <summary>A period against its baseline and the days since, in one direction.</summary>
internal sealed class PeriodScan
{
    private readonly SideModel side;
    private readonly Scan scan;
    private readonly string basis;

    /// <param name="scale">Gives the scale from the baseline's rows and the period's.</param>
    private PeriodScan(Roles roles, Memory memory, Allowance allowance, Func<Variable, Variable, Scale> scale)
    {
        var (side, earlier) = (
            this.side = roles.Left,
            roles.Right.Variables.Select(variable => variable.Blocks!).ToList()
        );
        var (hour, day) = Usual.Lengths(
            earlier[0].Kind,
            earlier.Max(blocks => blocks.Last) - earlier.Min(blocks => blocks.First) + 1,
            roles.Variables.Max(variable => variable.Blocks!.Width)
        );
        (Rows, Allowance, var before) = (SideRows.Of(side, hour), allowance, SideRows.Of(roles.Right, hour));
        Usual = new(before, scale(before, Rows), day);
        Hours = Usual.Scale.Hours(Rows);
        Fresh = Usual.DaysOf(Hours, Kind == BlockKind.Time ? 0 : Hours[0].From);
        basis = FormattableString.Invariant(
            $"{Usual.Scale.Unit:G6} {Usual.Scale.Sign} {hour} {day} {before.Size} {before.MeanAboveLeast:G6}"
        );
        Remembered = memory.Basis == basis ? memory.Days : [];

        // Days that arrive late are judged without the later ones, which earlier runs have judged.
        Days =
        [
            .. Usual.Days,
            .. Day.Joined([.. Remembered.Where(known => known.Number <= Fresh[^1].Number), .. Fresh]),
        ];
        scan = ScanOf(
            each =>
                (
                    Usual.LevelOf(each),
                    each.Number > Fresh[0].Number && Usual.IsStarved(each)
                        ? Math.Min(Usual.VarianceOf(each), Usual.RowVariance / Tuning.RowsIfStarved)
                        : Usual.VarianceOf(each)
                ),
            Usual.Scale.Room(Usual.DayLevel, allowance),
            Math.Min(Tuning.LeastLevelNoise * Math.Abs(Math.Tanh(Usual.DayLevel)), Usual.Deviation)
        );
        Rise = scan.Find();
    }

    public Usual Usual { get; }

    public Allowance Allowance { get; }

    /// <summary>The period as one variable, its hours and its days.</summary>
    public Variable Rows { get; }

    /// <inheritdoc cref="Rows"/>
    public List<Hour> Hours { get; }

    /// <inheritdoc cref="Rows"/>
    public List<Day> Fresh { get; }

    public IReadOnlyList<Day> Remembered { get; }

    /// <summary>The baseline's days, then the remembered ones, then the period's.</summary>
    public List<Day> Days { get; }

    /// <summary>The stretch whose level stands highest.</summary>
    public Rise Rise { get; }

    public Incidents Incidents => field ??= new(this);

    public bool CanJudge => scan.CanJudge;

    public BlockKind Kind => Rows.Blocks!.Kind;

    /// <summary>Whether the period is an hour or a day of a cycle that the baseline covers much more of.</summary>
    public bool IsShort =>
        Kind == BlockKind.Time
        && Span(Rows) < 5 * UnixTime.Day
        && Span(Usual.Rows) > Math.Max(2 * Span(Rows), 0.75 * UnixTime.Day);

    public static PeriodScan OfValues(Roles roles, Memory memory, Allowance allowance, Direction direction) =>
        new(roles, memory, allowance, (before, now) => Scale.OfValues(before, now, (int)direction));

    /// <summary>For a variable that is 1 where a request failed, and 0 where it did not.</summary>
    public static PeriodScan OfFailures(Roles roles, Memory memory) =>
        new(roles, memory, new((decimal)Tuning.LeastFailures, 1), (before, _) => Scale.OfFailures(before));

    /// <summary>The scan of some number that each day has.</summary>
    public Scan ScanOf(Func<Day, (double Value, double Variance)> measure, double allowance, double leastNoise) =>
        new([
            .. Days.Select(day =>
                measure(day) is var (value, variance)
                    ? new Point(value, variance, Usual.Weekday(day.Number), day.IsFinding)
                    : default
            ),
        ])
        {
            First = Usual.Days.Count,
            New = Days.FindIndex(Usual.Days.Count, day => day.Number >= Fresh[0].Number),
            Allowance = allowance,
            LeastNoise = leastNoise,
        };

    /// <summary>When the level rose, and how far.</summary>
    public TypicalShift Describe()
    {
        // The period's own blocks may be finer than those that it shares with its baseline.
        var own =
            Kind == BlockKind.Time && Rows.Blocks!.Width > UnixTime.Hour
                ? Usual.Scale.Hours(SideRows.Of(side, UnixTime.Hour))
                : Hours;
        var hours = own.ConvertAll(hour => new Stretch(
            hour.From,
            hour.To,
            hour.Level - Usual.Expected(hour),
            Usual.RowVariance / hour.Size,
            hour.Weight,
            Usual.Expected(hour)
        ));
        var (from, to) = (Days[Rise.First].From, Days[Rise.End - 1].To);
        var (first, end) = Dating.Of(hours, (from, to), 7 * Usual.DayLength, span =>
            Rise.Noise * Math.Min(1, (double)Usual.DayLength / span)
        );

        // Only whole days that are back to normal show that a change is over. A quiet night does not.
        end =
            Rise.End == Days.Count
            && hours[end - 1].To >= Days[^1].From
            && Span(Rows) > Usual.DayLength
            && end - first > 24
                ? hours.Count
                : end;
        first = from < Fresh[0].From && Rise.First < scan.New && first <= hours.Count / 7 ? 0 : first;
        var extent =
            first == 0 && Rise.First < scan.New
                ? new(Kind, (hours[0].From, hours[^1].To), from, hours[end - 1].To, Usual.DayLength)
                : Dating.ExtentOf(hours, (first, end), Kind);
        var inside = Stretch.Joined(hours.GetRange(first, end - first));
        return Usual.Scale.IsShare
            ? new(extent, Share(own.GetRange(first, end - first)), Share(Usual.Hours))
            : new(
                extent,
                Usual.Scale.ValueOf(inside.Level + inside.Excess),
                Usual.Scale.ValueOf(first == 0 && end == hours.Count && !IsShort ? Usual.DayLevel : inside.Level)
            );
    }

    /// <param name="alpha">The p-value that the level must reach.</param>
    public TypicalValues Typical(double alpha)
    {
        var (scale, weight) = (Usual.Scale, Hours.Sum(hour => hour.Weight));
        double expected = scale.ValueOf(
                IsShort ? Hours.Sum(hour => hour.Weight * Usual.Expected(hour)) / weight : Usual.DayLevel
            ),
            before = scale.ValueOf(Usual.DayLevel),
            withBadDays = scale.ValueOf(Hour.MeanLevel(Usual.Hours)),
            level = Hour.MeanLevel(Hours);
        return new(
            before,
            scale.ValueOf(level),
            (Math.Min(withBadDays, Math.Min(before, expected)), Math.Max(withBadDays, Math.Max(before, expected))),
            scan.LeastFound(alpha) is { } least ? scale.ValueOf(Usual.DayLevel + Math.Min(50, least)) : null
        )
        {
            AreApart =
                Math.Abs(level - Usual.DayLevel)
                > Tuning.ApartByRows * Math.Sqrt(Usual.RowVariance * (1.0 / Rows.Size + 1.0 / Usual.Rows.Size)),
        };
    }

    /// <summary>The memory for the next run.</summary>
    public Memory Remember()
    {
        var all = Day.Joined([.. Remembered, .. Fresh]);
        return new(basis, [.. all.Skip(all.Count - Tuning.MostRemembered)]);
    }

    public static double Share(List<Hour> hours) =>
        hours.Sum(hour => hour.Size * hour.Mean) / hours.Sum(hour => hour.Size);

    private static long Span(Variable rows) => rows.Blocks!.Last - rows.Blocks.First;
}

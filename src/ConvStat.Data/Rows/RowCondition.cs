using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Rows;

/// <summary>What a condition needs to know to read values as the rest of the import does.</summary>
internal sealed record ConditionContext(
    CultureInfo? Culture = null,
    TimeZoneInfo? Zone = null,
    CancellationToken Token = default
);

/// <summary>
/// One condition: a column, a comparison operator and a value. It is only ever compared, never run. It holds where
/// PowerShell's would, and what is not understood is refused.
/// </summary>
internal sealed class RowCondition
{
    private static readonly Regex Form = new(
        @"\A\s*(?<column>.+?)\s+[-\u2013](?<case>[ci]??)(?<not>not)?(?<operator>(?<!not)(?:eq|ne|gt|ge|lt|le)|like|match|in)\s+(?<value>\S.*?)\s*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline
    );

    private readonly ConditionContext context;
    private readonly bool matchesCase,
        isOrdering;
    private readonly List<ConditionValue> values;
    private readonly Regex? pattern;

    /// <summary>For a field that is lower than the value, equal to it, higher, and not comparable: whether the row is kept.</summary>
    private readonly bool[] keeps;

    /// <summary>Each value as a moment, or as a time of day, where it is one.</summary>
    private readonly (long? Moment, long? Clock)[] times;

    /// <summary>The text before the star of a pattern such as <c>/health*</c>, which needs no regular expression.</summary>
    private readonly string? prefix;

    public RowCondition(string text, ConditionContext context)
    {
        (Text, this.context, var match) = (text, context, Form.Match(text));
        if (!match.Success)
            throw Invalid(
                "is not one column, one operator and one value. Write it like 'status -lt 500', with -eq, -ne, -gt, -ge, -lt, -le, -like, -notlike, -match, -notmatch, -in or -notin. Give several conditions as a list"
            );
        string name = match.Groups["operator"].Value.ToLowerInvariant(),
            value = match.Groups["value"].Value,
            column = Regex.Replace(match.Groups["column"].Value, @"\A(['""])(.*)\1\z", "$2");
        (Column, matchesCase, isOrdering) = (
            Names.Clean(column is ['[', .. var inner, ']'] ? inner : column),
            match.Groups["case"].Value is "c" or "C",
            name is "gt" or "ge" or "lt" or "le"
        );
        Marks = new(Column);

        // A comma belongs to a regular expression or to a date, where no list could be meant.
        bool isWhole =
            value[0] is not ('\'' or '"' or '@' or '\u2018' or '\u201C')
            && (
                name == "match"
                    ? !Regex.IsMatch(value, @",\s|\A\(\s*['""]")
                    : name is not ("in" or "like")
                        && value.Contains(',')
                        && !NumberText.Read(value.AsSpan()).IsNumber
                        && TimeText.Read(value.AsSpan(), context.Culture).IsTime
            );
        values = isWhole
            ? [ConditionValue.Bare(value, name == "match", Invalid)]
            : ConditionValue.ListOf(value, name is "like" or "match", Invalid);
        if (name != "in" && (values.Exists(each => each.UpTo is not null) || (values.Count > 1 && name != "like")))
            throw Invalid(
                "compares with several values. For any of them, write -in or -notin. A value that holds a comma goes in quotes, and a number has a decimal point"
            );
        keeps = name switch
        {
            "gt" => [false, false, true, false],
            "ge" => [false, true, true, false],
            "lt" => [true, false, false, false],
            "le" => [true, true, false, false],
            _ when name == "ne" || match.Groups["not"].Success => [true, false, true, true],
            _ => [false, true, false, false],
        };
        pattern = name is "like" or "match"
            ? Pattern(
                name == "match" ? values[0].Text : string.Join("|", values.Select(each => FromWildcard(each.Text)))
            )
            : null;
        prefix =
            name == "like" && values is [{ Text: [.. var start, '*'] }] && start.IndexOfAny(['*', '?', '[', '`']) < 0
                ? start
                : null;
        times = [.. values.Select(each => pattern is null ? TimeOf(each) : default)];
    }

    public string Text { get; }

    public string Column { get; }

    /// <summary>What the column has shown of its decimal mark, as far as that could change which rows are kept.</summary>
    public DecimalMarks Marks { get; }

    /// <summary>Whether it compares with a date, so that a time of day needs the date beside it.</summary>
    public bool WantsDate => Array.Exists(times, time => time.Moment is not null);

    /// <summary>Whether a duration has been compared with plain numbers, which takes their unit.</summary>
    public bool NeedsUnit { get; private set; }

    public static bool IsCondition(string text) => Form.IsMatch(text);

    /// <summary>Makes the test of a field for one thread. It remembers its answer for each short spelling.</summary>
    /// <param name="unit">The column's unit, to which a duration is converted.</param>
    public Test For(string? unit) => new(this, unit);

    private string FromWildcard(string wildcard) =>
        $@"(?s)\A{Regex.Replace(wildcard, @"`(.)|\[[^\]]+\]|.", part => part.Value switch
        {
            "*" => ".*",
            "?" => ".",
            "[" => throw Invalid("has a square bracket that does not close. To match the bracket itself, write `["),
            ['`', var literal] => Regex.Escape(literal.ToString()),
            ['[', _, ..] set => set.Replace(@"\", @"\\").Replace("[^", @"[\^"),
            var other => Regex.Escape(other),
        })}\z";

    private ConvStatException Invalid(string fault) =>
        new(ErrorId.InvalidParameter, $"The condition {TextFormat.Quote(Text)} {fault}.");

    private (long? Moment, long? Clock) TimeOf(ConditionValue value)
    {
        if (value.Number is { IsNumber: true, IsDuration: false })
            return default;
        var (time, clock) = (
            TimeText.Read(value.Text.AsSpan(), context.Culture),
            TimeText.ReadClock(value.Text.AsSpan())
        );

        // PowerShell writes a DateTime into a string with the month first, whatever the culture.
        bool mayBeInvariant =
            Regex.IsMatch(value.Text, @"\A[0-9]{2}/[0-9]{2}/[0-9]{4} [0-9]{2}:[0-9]{2}:[0-9]{2}\z")
            && TimeReading.PutsDayFirst(context.Culture) == true;
        return time.IsTime
                ? (
                    time.Placed(mayBeInvariant ? null : context.Culture, context.Zone)
                        ?? throw Invalid(
                            "has a date that can be read in two ways. Write it like 2026-03-09, or a DateTime as $($date.ToString('o'))"
                        ),
                    null
                )
            : clock.IsTime && !value.Number.IsNumber ? (null, clock.Written)
            : isOrdering
            && !value.Number.IsNumber
            && Regex.IsMatch(
                value.Text,
                value.IsQuoted ? @"\A[0-9]+[-/.]\w+[-/.][0-9]{2,4}\b(?<=[0-9]{4}.*)" : @"\A[-+.]?[0-9]"
            )
                ? throw Invalid(
                    $"has {TextFormat.Quote(value.Text)}, which is neither a number, a duration nor a date. Write a date like 2026-03-09, and put text in quotes"
                )
            : default;
    }

    private Regex Pattern(string expression)
    {
        try
        {
            return new(
                expression,
                RegexOptions.CultureInvariant | (matchesCase ? 0 : RegexOptions.IgnoreCase),
                TimeSpan.FromSeconds(2)
            );
        }
        catch (ArgumentException fault)
        {
            throw Invalid($"has a pattern that cannot be read. {fault.Message.TrimEnd('.')}");
        }
    }

    private bool Keeps(string field, string? unit)
    {
        context.Token.ThrowIfCancellationRequested();
        try
        {
            int order = pattern?.IsMatch(field) == true ? 1 : 3;
            for (int i = 0; pattern is null && i < values.Count && order != 1; i++)
                order = Compare(field, i, unit);
            return keeps[order];
        }
        catch (RegexMatchTimeoutException)
        {
            throw new ConvStatException(
                ErrorId.PatternTooSlow,
                $"The condition {TextFormat.Quote(Text)} takes too long on {TextFormat.Quote(field)}. Give a simpler pattern."
            );
        }
    }

    /// <summary>Numbers and durations are compared by size, dates by time, and anything else as text.</summary>
    /// <returns>An index of <see cref="keeps"/>.</returns>
    private int Compare(string field, int index, string? unit)
    {
        var (value, (moment, clock)) = (values[index], times[index]);
        if (moment is not null || clock is not null)
            return CompareTimes(field, moment, clock);
        if (value.NamesNumbers && NumberText.Read(field.AsSpan()).IsNumber)
            throw Invalid(
                $"compares the number {field} with the text {TextFormat.Quote(value.Text)}. For a range of numbers, write it like 'status -in 500..599', or with -notin. If it is text, put it in quotes"
            );
        var own = value.Number.IsNumber && (isOrdering || !value.IsQuoted) ? FieldReader.ReadAsNamed(field) : default;

        // A quoted 1.1 is text, and so is not the same as 1.10.
        if (
            own.IsNumber
            && CompareNumbers(field, own, value, unit) is var order
            && !(order == 1 && value.IsQuoted && !value.Number.IsDuration)
        )
            return order;
        if (isOrdering && value.Number.IsNumber && !value.IsQuoted)
            return own.Kind == ValueKind.Text && TimeText.Read(field.AsSpan(), context.Culture).IsTime
                ? throw Invalid(
                    $"compares the date {TextFormat.Quote(field)} with a number. Write the date like 2026-03-09"
                )
                : 3;
        return string.Equals(
                field,
                value.Text,
                matchesCase ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
            )
                ? 1
            : isOrdering
                ? 1
                    + Math.Sign(
                        CultureInfo.InvariantCulture.CompareInfo.Compare(
                            field,
                            value.Text,
                            matchesCase ? CompareOptions.None : CompareOptions.IgnoreCase
                        )
                    )
            : 3;
    }

    private int CompareNumbers(string field, Reading own, ConditionValue value, string? unit)
    {
        NeedsUnit |= value.Number.IsDuration && !own.IsDuration && own.Value != 0;
        decimal scale = value.Number.IsDuration && !own.IsDuration ? TimeUnits.Factor(unit, TimeUnits.Milliseconds) : 1;
        if (!own.IsDoubtful || Order(true) != Order(false))
            Marks.Note(own.Kind, new(0, field));
        return Order(context.Culture?.NumberFormat.NumberDecimalSeparator == ",");

        int Order(bool decimalComma) =>
            scale * own.Settle(decimalComma) is var number && value.UpTo is { } upTo
                ? (number % 1 == 0 && number >= value.Number.Value && number <= upTo ? 1 : 3)
                : 1 + Math.Sign(number.CompareTo(value.Number.Value));
    }

    private int CompareTimes(string field, long? moment, long? clock)
    {
        var time = clock is null ? ObjectValues.ReadTime(field, context.Culture) : TimeText.ReadClock(field.AsSpan());
        if (!time.IsTime)
            return isOrdering && FieldReader.ReadAsNamed(field).Kind > ValueKind.Dash
                ? throw Invalid(
                    $"meets {TextFormat.Quote(field)}, which is not a {(clock is null ? "date" : "time of day")}. Name a column of those, and give -Culture for local ones"
                )
                : 3;
        if (clock is not null)
            return 1 + Math.Sign(time.Written.CompareTo(clock.Value));
        int[] orders =
        [
            .. (
                time.Kind == TimeKind.EitherOrder && context.Culture is null
                    ? [time, time.Swapped()]
                    : (TimeReading[])[time]
            ).Select(each =>
                (each with { Kind = context.Culture is null ? TimeKind.Certain : each.Kind }).Placed(
                    context.Culture,
                    context.Zone
                )
                    is { } utc
                    ? 1 + Math.Sign(utc.CompareTo(moment!.Value))
                    : -1
            ),
        ];
        return orders[0] >= 0 && keeps[orders[0]] == keeps[orders[^1]]
            ? orders[0]
            : throw new ConvStatException(
                ErrorId.AmbiguousTime,
                $"The condition {TextFormat.Quote(Text)} meets {TextFormat.Quote(field)}, which can be read in two ways. Give -Culture for the order of day and month, or -TimeZone for its zone."
            );
    }

    internal sealed class Test(RowCondition condition, string? unit)
    {
        private readonly LabelCache<bool> known = new(field => condition.Keeps(field, unit));
        private readonly StringComparison comparison = condition.matchesCase
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        private readonly long? whole =
            condition
                is {
                    pattern: null,
                    values: [
                        {
                            IsQuoted: false,
                            UpTo: null,
                            Number: { IsNumber: true, IsDuration: false, Value: var value }
                        },
                    ]
                }
            && value % 1 == 0
            && Math.Abs(value) < 1e18m
                ? (long)value
                : null;

        public RowCondition Condition => condition;

        [MethodImpl(Jit.Hot)]
        public bool Keeps(ReadOnlySpan<char> field) =>
            whole is { } given && NumberText.IsPlain(field, out long mantissa, out int scale) && scale == 0
                ? condition.keeps[1 + Math.Sign(mantissa.CompareTo(given))]
            : condition.prefix is { } prefix
                ? condition.keeps[NumberText.Trim(field).StartsWith(prefix.AsSpan(), comparison) ? 1 : 3]
            : known.Get(NumberText.Trim(field));
    }
}

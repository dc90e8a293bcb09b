using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Rows;

/// <summary>One condition of -Where: a column, a comparison operator and a value. It is only ever compared, never run.</summary>
internal sealed class RowCondition
{
    private static readonly Regex Form = new(
        @"\A\s*(?<column>.+?)\s+-(?<case>[ci]??)(?<operator>eq|ne|gt|ge|lt|le|like|notlike|match|notmatch|in|notin)\s+(?<value>\S.*?)\s*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline
    );

    private static readonly Regex Item = new(
        @"\G\s*(?:'(?<text>(?:[^']|'')*)'|""(?<text>[^""]*)""|(?<text>[^,]*?))\s*(?:,|\z)"
    );

    private readonly string name;
    private readonly StringComparison comparison;
    private readonly string[] values;
    private readonly Regex? pattern;
    private readonly CultureInfo? culture;

    /// <summary>For a value that is lower than the given one, equal to it, higher, and not comparable: whether the row is kept.</summary>
    private readonly bool[] keeps;

    private readonly decimal? number;

    // What the column has shown of its decimal mark. Several threads write these, but each only from its default.
    private bool showsPoint,
        showsComma;
    private string? doubtfulPoint,
        doubtfulComma;

    public RowCondition(string text, CultureInfo? culture)
    {
        var match = Form.Match(text);
        string value = match.Groups["value"].Value;
        if (
            !match.Success
            || (
                value[0] is not ('\'' or '"')
                && Regex.IsMatch(
                    value,
                    @"(^|\s)-(and|or|xor|not|eq|ne|gt|ge|lt|le|like|match)(\s|$)",
                    RegexOptions.IgnoreCase
                )
            )
        )
            throw Invalid(
                text,
                "is not one column, one operator and one value. Write it like 'status -lt 500', with -eq, -ne, -gt, -ge, -lt, -le, -like, -notlike, -match, -notmatch, -in or -notin. Give several conditions as a list"
            );
        (Text, this.culture, name) = (text, culture, match.Groups["operator"].Value.ToLowerInvariant());
        Column = Names.Clean(
            Unquoted(match.Groups["column"].Value) is ['[', .. var inner, ']']
                ? inner
                : Unquoted(match.Groups["column"].Value)
        );
        bool matchesCase = match.Groups["case"].Value is "c" or "C";
        comparison = matchesCase ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        values = name is "in" or "notin"
            ?
            [
                .. Item.Matches(value.TrimStart('@').Trim('(', ')'))
                    .Cast<Match>()
                    .Where(item => item.Length > 0)
                    .Select(item => item.Groups["text"].Value),
            ]
            :
            [
                value is "$null" ? ""
                : value is "$true" or "$false" ? value[1..]
                : Unquoted(value),
            ];
        keeps = name switch
        {
            "gt" => [false, false, true, false],
            "ge" => [false, true, true, false],
            "lt" => [true, false, false, false],
            "le" => [true, true, false, false],
            "ne" or "notin" or "notlike" or "notmatch" => [true, false, true, true],
            _ => [false, true, false, false],
        };
        if (name.EndsWith("like", StringComparison.Ordinal) || name.EndsWith("match", StringComparison.Ordinal))
            pattern = Pattern(
                name.EndsWith("like", StringComparison.Ordinal) ? FromWildcard(values[0]) : values[0],
                matchesCase
            );
        else if (values is [var only] && NumberText.ReadInvariant(only) is { IsNumber: true } reading)
            number = reading.Value;
        if (
            pattern is not null
            && name.EndsWith("like", StringComparison.Ordinal)
            && values[0].IndexOfAny(['*', '?', '[', '`']) == values[0].Length - 1
            && values[0] is [.., '*']
        )
            Prefix = values[0][..^1];
    }

    public string Text { get; }

    public string Column { get; }

    /// <summary>The text before the star of a pattern such as <c>/health*</c>, which needs no regular expression.</summary>
    private string? Prefix { get; }

    /// <summary>Makes the test of a field for one thread. It remembers its answer for each short spelling.</summary>
    /// <param name="unit">The column's unit, to which a duration is converted.</param>
    public Test For(string? unit) => new(this, unit);

    /// <summary>Fields such as 1.400 and 1,400 are compared as if the decimal mark were a point. This refuses where that may have been wrong.</summary>
    /// <param name="commaNearby">The rest of the source suggests decimal commas.</param>
    public void RequireKnownDecimalMark(bool commaNearby)
    {
        if (
            culture is null
            && !showsPoint
            && (doubtfulComma ?? (showsComma || commaNearby ? doubtfulPoint : null)) is { } doubt
        )
            throw new ConvStatException(
                ErrorId.AmbiguousNumber,
                $"-Where {TextFormat.Quote(Text)} meets {TextFormat.Quote(doubt)}, which could hold a decimal mark or a thousands separator. "
                    + "Give -Culture: en-US for a decimal point, de-DE for a decimal comma."
            );
    }

    private static string Unquoted(string text) =>
        text is ['\'', .. var single, '\''] ? single.Replace("''", "'")
        : text is ['"', .. var inner, '"'] ? inner
        : text;

    private static string FromWildcard(string wildcard) =>
        $@"(?s)\A{Regex.Replace(wildcard, @"`(.)|\[[^\]]+\]|.", part => part.Value switch
        {
            "*" => ".*",
            "?" => ".",
            ['`', var literal] => Regex.Escape(literal.ToString()),
            ['[', _, ..] set => set.Replace(@"\", @"\\").Replace("[^", @"[\^"),
            var other => Regex.Escape(other),
        })}\z";

    private static ConvStatException Invalid(string text, string fault) =>
        new(ErrorId.InvalidParameter, $"-Where {TextFormat.Quote(text)} {fault}.");

    private Regex Pattern(string expression, bool matchesCase)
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
            throw Invalid(Text, $"has a pattern that cannot be read. {fault.Message.TrimEnd('.')}");
        }
    }

    private bool Keeps(string field, string? unit)
    {
        try
        {
            return pattern is not null
                ? keeps[pattern.IsMatch(field) ? 1 : 3]
                : keeps[
                    values
                        .Select(value => Compare(field, value, unit))
                        .OrderBy(order => order != 1)
                        .DefaultIfEmpty(3)
                        .First()
                ];
        }
        catch (RegexMatchTimeoutException)
        {
            throw new ConvStatException(
                ErrorId.PatternTooSlow,
                $"-Where {TextFormat.Quote(Text)} takes too long on {TextFormat.Quote(field)}. Give a simpler pattern."
            );
        }
    }

    /// <summary>Numbers and durations are compared by size, dates by time, and anything else as text.</summary>
    /// <returns>An index of <see cref="keeps"/>.</returns>
    private int Compare(string field, string value, string? unit)
    {
        if (FieldReader.ReadAsNamed(value) is { IsNumber: true } given)
        {
            var own = FieldReader.ReadAsNamed(field);
            decimal scale = given.IsDuration && !own.IsDuration ? TimeUnits.Factor(unit, TimeUnits.Milliseconds) : 1;
            if (!own.IsNumber)
                return 3;
            if (own.Kind == ValueKind.PointNumber)
                showsPoint = true;
            else if (own.Kind == ValueKind.CommaNumber)
                showsComma = true;
            else if (own.Kind == ValueKind.DoubtfulPoint && Order(true) != Order(false))
                doubtfulPoint ??= field;
            else if (own.Kind == ValueKind.DoubtfulComma && Order(true) != Order(false))
                doubtfulComma ??= field;
            return Order(culture?.NumberFormat.NumberDecimalSeparator == ",");

            int Order(bool decimalComma) => 1 + Math.Sign((scale * own.Settle(decimalComma)).CompareTo(given.Value));
        }

        if (
            TimeText.Read(value.AsSpan(), culture) is { Kind: TimeKind.Certain } time
            && TimeText.Read(field.AsSpan(), culture) is { IsTime: true } written
        )
            return 1 + Math.Sign(written.Utc.CompareTo(time.Utc));
        return 1 + Math.Sign(string.Compare(field.Trim(), value, comparison));
    }

    internal sealed class Test(RowCondition condition, string? unit)
    {
        private readonly LabelCache<bool> known = new(field => condition.Keeps(field, unit));
        private readonly long? whole =
            condition.number is { } value && value % 1 == 0 && Math.Abs(value) < 1e18m ? (long)value : null;

        [MethodImpl(Jit.Hot)]
        public bool Keeps(ReadOnlySpan<char> field) =>
            whole is { } given && NumberText.IsPlain(field, out long mantissa, out int scale) && scale == 0
                ? condition.keeps[1 + Math.Sign(mantissa.CompareTo(given))]
            : condition.Prefix is { } prefix
                ? condition.keeps[field.StartsWith(prefix.AsSpan(), condition.comparison) ? 1 : 3]
            : known.Get(field);
    }
}

using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Hypotheses;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Data.Tallying;

/// <summary>Computes the columns of a row that are sums of others, in exact arithmetic. One is missing where a part is.</summary>
internal sealed class ComputedValues(RowOptions options, Func<long, string> place)
{
    private readonly Dictionary<string, Part> parts = new(Names.Comparer);
    private readonly Memo<Part[]> partsOf = new();
    private Field[] values = [];

    /// <param name="fields">The plain values, and then the terms of each sum.</param>
    /// <returns>The plain values, and then the sums. The next call overwrites them.</returns>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Field> Apply(scoped in ParsedRow row, ReadOnlySpan<Field> fields)
    {
        var layout = row.Layout;
        if (!partsOf.TryGet(layout, out var own))
            own = partsOf.Set(
                layout,
                [
                    .. layout
                        .Sums.SelectMany(sum => sum.VariableNames)
                        .Select(name => parts.TryGetValue(name, out var part) ? part : parts[name] = new(new(name, 0))),
                ]
            );
        var result = Vectors.Take(ref values, layout.ValueNames.Length);
        int plain = result.Length - layout.Sums.Length;
        fields[..plain].CopyTo(result);
        for (int i = 0, first = 0; i < layout.Sums.Length; first += layout.Sums[i++].Terms.Count)
            result[plain + i] = Sum(
                layout.Sums[i],
                fields.Slice(plain + first, layout.Sums[i].Terms.Count),
                own.AsSpan(first),
                row.Number
            );
        return result;
    }

    /// <summary>Whether a computed column only adds and subtracts durations and times, which count in milliseconds.</summary>
    /// <param name="name">Null for the one value of a long row.</param>
    public bool IsInMilliseconds(string? name) =>
        options.Computed.FirstOrDefault(column => name is null || Names.Same(column.Name, name))?.In([]) is { } formula
        && formula.Terms.All(term =>
            Math.Abs(term.Coefficient) == 1 && parts.TryGetValue(term.Name, out var part) && part.Column.Durations > 0
        );

    /// <summary>Refuses a part whose 1.000 was read one way, where its later rows show the other.</summary>
    /// <returns>Warnings about the parts.</returns>
    public List<string> Finish(bool semicolons)
    {
        bool commaNearby =
            parts.Values.Any(part => part.Column.ShowsComma)
            || (semicolons && !parts.Values.Any(part => part.Column.ShowsPoint));
        foreach (var part in parts.Values.Where(part => part.Assumed is not null))
        {
            var ((location, comma), (decimalComma, doubt)) = (
                part.Assumed!.Value,
                part.Column.DecimalMark(options.Culture, commaNearby)
            );
            if (doubt is not null || comma != decimalComma)
                throw part.Column.Ambiguous(location, place);
        }
        return [.. parts.Values.SelectMany(part => part.Sentinel.Warnings(part.Column.Name))];
    }

    /// <summary>A time counts in milliseconds, as far as it is written. Only a difference of times means anything.</summary>
    private static decimal? Milliseconds(object? value, CultureInfo? culture)
    {
        if (
            ObjectValues.ReadTime(value, culture)
            is not { Kind: TimeKind.Certain or TimeKind.DayFirst or TimeKind.MonthFirst } time
        )
            return null;
        string finer = Regex
            .Match(
                value is DateTimeOffset offset ? ObjectValues.Label(offset.DateTime) : ObjectValues.Label(value),
                @":[0-9]{2}[.,][0-9]{3}([0-9]{1,6})"
            )
            .Groups[1]
            .Value;
        return time.Utc + NumberText.ReadInvariant($"0.{finer}0").Value;
    }

    [MethodImpl(Jit.Hot)]
    private Field Sum(Formula formula, ReadOnlySpan<Field> terms, ReadOnlySpan<Part> own, long row)
    {
        decimal sum = formula.Constant,
            times = 0;
        Field? firstText = null;
        bool isMissing = false;
        decimal[]? numbers = formula.Tree is null ? null : new decimal[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            decimal coefficient = formula.Terms[i].Coefficient;
            if (terms[i].Detail is Field[] items)
                return Each(formula, terms.ToArray(), own.ToArray(), items.Length, row);
            own[i].Column.Durations += terms[i].IsDuration || terms[i].Kind == ValueKind.Text ? 1 : 0;
            decimal value = 0;
            if (terms[i].IsNumber)
                value = Settled(terms[i], own[i], row);
            else if (terms[i].Kind != ValueKind.Text)
                isMissing = true;
            else if (Milliseconds(terms[i].Detail, options.Culture) is { } time)
                (value, times, firstText) = (time, times + coefficient, firstText ?? terms[i]);
            else
                return terms[i];
            sum += coefficient * value;
            numbers?[i] = value;
        }

        if (numbers is not null)
            (sum, times) = Evaluate(formula.Tree!, numbers, terms.ToArray());
        return isMissing ? default
            : times != 0 ? firstText!.Value
            : Field.Of(new(ValueKind.Number, sum));
    }

    /// <returns>With the value, how far it moves where all its times move, which is not at all for a difference of them.</returns>
    private static (decimal Value, decimal Times) Evaluate(Node tree, decimal[] numbers, Field[] terms) =>
        tree.Evaluate(i => numbers[i]) is var value && Array.Exists(terms, term => term.Kind == ValueKind.Text)
            ? (value, tree.Evaluate(i => numbers[i] + (terms[i].Kind == ValueKind.Text ? 1 : 0)) - value)
            : (value, 0);

    /// <summary>Where a part is a list of observations, so is the sum.</summary>
    private Field Each(Formula formula, Field[] terms, Part[] own, int length, long row) =>
        Array.TrueForAll(terms, term => term.Detail is not Field[] items || items.Length == length)
            ? new()
            {
                Kind = ValueKind.List,
                Detail = Enumerable
                    .Range(0, length)
                    .Select(item =>
                        Sum(
                            formula,
                            Array.ConvertAll(terms, term => term.Detail is Field[] items ? items[item] : term),
                            own,
                            row
                        )
                    )
                    .ToArray(),
            }
            : throw new ConvStatException(
                ErrorId.UnequalLengths,
                $"The parts of {formula} are lists of different lengths in {place(row)}. Give one value of each for every observation."
            );

    /// <summary>A sum cannot wait for the end of its parts' columns, so the rows above settle a doubtful mark.</summary>
    private decimal Settled(in Field field, Part part, long row)
    {
        part.Column.NoteMark(field, row);
        decimal value = field.Value;
        if (field.Kind >= ValueKind.DoubtfulPoint)
        {
            var (comma, doubt) = part.Column.DecimalMark(options.Culture, commaNearby: false);
            comma = doubt is null ? comma : field.Kind == ValueKind.DoubtfulComma;
            part.Assumed ??= (new(row, field.Text), comma);
            value =
                part.Assumed.Value.Comma == comma
                    ? field.Reading.Settle(comma)
                    : throw part.Column.Ambiguous(part.Assumed.Value.Where, place);
        }
        part.Sentinel.Add(value, 1);
        return value;
    }

    private sealed record Part(VariableInfo Column)
    {
        public SentinelWatch Sentinel { get; } = new();

        /// <summary>The first doubtful number, and whether its column was taken to have a decimal comma.</summary>
        public (FieldLocation Where, bool Comma)? Assumed { get; set; }
    }
}

using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat.Data.Values;

/// <summary>What -MissingValue or -ZeroValue names: texts, in any letter case, and numbers, however they are spelled.</summary>
internal sealed class NamedValues(IReadOnlyList<object?> given)
{
    public static NamedValues None { get; } = new([]);

    public bool IsEmpty => given.Count == 0;

    public HashSet<string> Texts { get; } =
        new(given.Select(value => Names.Clean(ObjectValues.Label(value))), Names.Comparer);

    public decimal[] Numbers { get; } =
    [.. given.Select(FieldReader.ReadAsNamed).Where(reading => reading.IsNumber).Select(reading => reading.Value)];

    private double[] Approximate => field ??= Array.ConvertAll(Numbers, number => (double)number);

    public NamedValues With(IEnumerable<object?> more) => new([.. given, .. more]);

    /// <summary>Whether a field that holds no number is one of the texts.</summary>
    public bool HasText(object? value) => !IsEmpty && Texts.Contains(GroupLabels.Clean(ObjectValues.Label(value)));

    [MethodImpl(Jit.Hot)]
    public bool HasNumber(in Field field)
    {
        foreach (double number in Approximate)
        {
            if (
                field.IsNumber
                && Math.Abs(field.Approximate - number) <= 1e-9 * Math.Abs(number)
                && Array.IndexOf(Numbers, field.Value) >= 0
            )
                return true;
        }
        return false;
    }
}

/// <summary>Reads the field that holds an observation.</summary>
internal sealed class FieldReader(NamedValues missing, NamedValues? zeros = null)
{
    private const int LongestKept = 8;

    private readonly NamedValues zero = zeros ?? NamedValues.None;
    private readonly bool recodes = missing.Numbers.Length > 0 || zeros?.Numbers.Length > 0;

    // Short texts such as 12ms or a dash come again and again, so each is read only once.
    private LabelCache<Field>? spellings;

    /// <summary>Whether lists inside a list are observations too, as the forks of JMH are. Elsewhere they may be pairs.</summary>
    public bool JoinsLists { get; init; }

    /// <summary>A number, or else a duration.</summary>
    public static Reading ReadAsNamed(object? value) =>
        value is TimeSpan span ? DurationText.Of(span)
        : ObjectValues.Read(value) is var reading && reading.Kind == ValueKind.Text && value is string text
            ? DurationText.Read(text.AsSpan())
        : reading;

    /// <param name="named">Whether the user named the column. Only then is a duration a number.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(Row row, int column, bool named, ref Field field)
    {
        bool isText = row.TryGetText(column, out var text);

        // A double keeps 15 digits, and so must the same number in a JSON file.
        if (
            (isText || row.TryGetDigits(column, out text))
            && NumberText.IsPlain(text, out long mantissa, out int scale)
            && Math.Abs(mantissa) < 1_000_000_000_000_000
        )
            field.Set(isText ? NumberText.KindOfPlain(text, scale) : ValueKind.Number, mantissa, scale);
        else if (isText && text.IsEmpty && zero.IsEmpty)
            field.Set(ValueKind.Missing, 0, 0);
        else if (isText && named && text.Length <= LongestKept)
            field = (spellings ??= new(ReadNamed)).Get(text);
        else
            Read(row.GetValue(column), named, ref field);
        if (recodes)
            Recode(ref field);
    }

    [MethodImpl(Jit.Hot)]
    private void Read(object? value, bool named, ref Field field)
    {
        if (
            value is int or long
            && Convert.ToInt64(value, CultureInfo.InvariantCulture)
                is > -Field.MostMantissa
                    and < Field.MostMantissa
                    and var whole
        )
        {
            field.Set(ValueKind.Number, whole, 0);
            return;
        }
        if (!ObjectValues.IsScalar(value) && ObjectValues.Items(value) is { } items)
        {
            field = new()
            {
                Kind = ValueKind.List,
                Detail = (
                    JoinsLists
                        ? items.SelectMany(item =>
                            ObjectValues.IsScalar(item) ? [item] : ObjectValues.Items(item) ?? [item]
                        )
                        : items
                )
                    .Select(item => ReadItem(item, named))
                    .ToArray(),
            };
            return;
        }

        var reading = named ? ReadAsNamed(value) : ObjectValues.Read(value);
        if (zero.HasText(value))
            reading = new(ValueKind.Number);
        else if (reading.Kind != ValueKind.Missing && missing.HasText(value))
            reading = default;
        field = reading.IsNumber ? Field.Of(reading) : new() { Kind = reading.Kind, Detail = value };
        if (reading is { IsDuration: true, IsDoubtful: true })
            field.Detail ??= value;
    }

    private Field ReadNamed(string text)
    {
        Field field = default;
        Read(text, named: true, ref field);
        return field;
    }

    private Field ReadItem(object? item, bool named)
    {
        var field = new Field { Kind = ValueKind.Text, Detail = item };
        if (ObjectValues.IsScalar(item))
            Read(item, named, ref field);
        Recode(ref field);
        return field;
    }

    private void Recode(ref Field field)
    {
        if (zero.HasNumber(field))
            field.Set(ValueKind.Number, 0, 0);
        else if (missing.HasNumber(field))
            field = default;
    }
}

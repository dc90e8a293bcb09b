using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat.Data.Values;

/// <summary>What -MissingValue names: texts, in any letter case, and numbers, however they are spelled.</summary>
internal sealed class MissingValues(IReadOnlyList<object?> given)
{
    public static MissingValues None { get; } = new([]);

    public HashSet<string> Texts { get; } =
        new(given.Select(value => Names.Clean(ObjectValues.Label(value))), Names.Comparer);

    public decimal[] Numbers { get; } =
    [.. given.Select(FieldReader.ReadAsNamed).Where(reading => reading.IsNumber).Select(reading => reading.Value)];
}

/// <summary>Reads the field that holds an observation.</summary>
internal sealed class FieldReader(MissingValues missing)
{
    private readonly double[] missingNumbers = Array.ConvertAll(missing.Numbers, number => (double)number);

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
        else if (isText && text.IsEmpty)
            field.Set(ValueKind.Missing, 0, 0);
        else
            Read(row.GetValue(column), named, ref field);
        if (missingNumbers.Length > 0)
            DropIfMissing(ref field);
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
            field = new() { Kind = ValueKind.List, Detail = items.Select(item => ReadItem(item, named)).ToArray() };
            return;
        }

        var reading = named ? ReadAsNamed(value) : ObjectValues.Read(value);
        if (
            reading.Kind != ValueKind.Missing
            && missing.Texts.Count > 0
            && missing.Texts.Contains(GroupLabels.Clean(ObjectValues.Label(value)))
        )
            reading = default;
        field = reading.IsNumber ? Field.Of(reading) : new() { Kind = reading.Kind, Detail = value };
    }

    private Field ReadItem(object? item, bool named)
    {
        var field = new Field { Kind = ValueKind.Text, Detail = item };
        if (ObjectValues.IsScalar(item))
            Read(item, named, ref field);
        DropIfMissing(ref field);
        return field;
    }

    private void DropIfMissing(ref Field field)
    {
        foreach (double number in missingNumbers)
        {
            if (
                field.IsNumber
                && Math.Abs(field.Approximate - number) <= 1e-9 * Math.Abs(number)
                && Array.IndexOf(missing.Numbers, field.Value) >= 0
            )
                field = default;
        }
    }
}

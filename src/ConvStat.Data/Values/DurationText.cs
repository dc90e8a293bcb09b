using System.Globalization;
using System.Text.RegularExpressions;
using ConvStat.Samples;

namespace ConvStat.Data.Values;

/// <summary>Reads a length of time as milliseconds: <c>12ms</c>, <c>1.5 s</c>, <c>1m30s</c>, <c>PT1.5S</c> or <c>00:00:01.25</c>.</summary>
internal static class DurationText
{
    private static readonly Regex Clock = new(
        @"\A(-)?(?:([0-9]{1,7})[.:](?=[0-9]+:[0-9]+:))?([0-9]{1,7}):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]{1,12})?)\z"
    );

    private static readonly Regex Iso = new(
        @"\A(-?)P(?=.)(?:([0-9]+)D)?(?:T(?=.)(?:([0-9.]+)H)?(?:([0-9.]+)M)?(?:([0-9.]+)S)?)?\z"
    );

    public static Reading Of(TimeSpan span) => new(ValueKind.Number, span.Ticks / 10_000m) { IsDuration = true };

    /// <returns>Text for anything else.</returns>
    public static Reading Read(ReadOnlySpan<char> text)
    {
        text = NumberText.Trim(text);

        // A time below the clock's resolution rounds down to 0. Windows' ping has 1 ms, or 10 ms in old versions.
        if (text is ['<', '1', .. var unit] && (unit is ['0', .. var rest] ? rest : unit).Trim() is "ms")
            return Of(TimeSpan.Zero);
        if (text is ['P', ..] or ['-', 'P', ..] && text.Length <= 60)
            return OfIso(text.ToString());
        return text.Length is < 2 or > 60 || !(char.IsDigit(text[0]) || text[0] is '-' or '.') ? new(ValueKind.Text)
            : char.IsLetter(text[^1]) ? WithUnits(text)
            : text.IndexOf(':') > 0 && text.Length <= 30 && text.IndexOfAny(' ', 'T', '/') < 0
                ? OnClock(text.ToString())
            : new(ValueKind.Text);
    }

    private static Reading WithUnits(ReadOnlySpan<char> text)
    {
        bool negative = text[0] == '-';
        text = negative ? text[1..] : text;
        Reading total = default;
        for (decimal earlierUnit = decimal.MaxValue; !text.IsEmpty; )
        {
            int unitStart = 0,
                unitEnd;
            while (unitStart < text.Length && !char.IsLetter(text[unitStart]))
                unitStart++;
            for (unitEnd = unitStart; unitEnd < text.Length && char.IsLetter(text[unitEnd]); )
                unitEnd++;
            var number = NumberText.Read(text[..unitStart]);
            string name = text[unitStart..unitEnd].ToString();

            // A lone m may be metres or millions, and a lone d the end of a hash.
            bool alone = !total.IsNumber && unitEnd == text.Length;
            if (
                !number.IsNumber
                || number.Value is < 0 or > 1e18m
                || TimeUnits.InMilliseconds(name) is not { } unit
                || unit >= earlierUnit
                || (alone && name is "m" or "M" or "d" or "D")
            )
                return new(ValueKind.Text);

            // After a larger unit, a part is too small to hold a thousands separator.
            var kind = alone || !number.IsDoubtful ? number.Kind : ValueKind.Number;
            (total, earlierUnit) = (new(kind, total.Value + number.Value * unit), unit);
            text = text[unitEnd..];
        }
        return new(total.Kind, negative ? -total.Value : total.Value) { IsDuration = true };
    }

    private static Reading OfIso(string text)
    {
        if (Iso.Match(text) is not { Success: true, Groups: var parts })
            return new(ValueKind.Text);
        decimal total = 0;
        foreach (
            var (index, unit) in new[] { (2, "d"), (3, "h"), (4, "m"), (5, "s") }.Where(part =>
                parts[part.Item1].Success
            )
        )
        {
            if (NumberText.ReadInvariant(parts[index].Value) is not { IsNumber: true, Value: < 1e18m and var number })
                return new(ValueKind.Text);
            total += number * TimeUnits.InMilliseconds(unit)!.Value;
        }
        return new(ValueKind.Number, parts[1].Length > 0 ? -total : total) { IsDuration = true };
    }

    private static Reading OnClock(string text)
    {
        if (Clock.Match(text) is not { Success: true, Groups: var parts })
            return new(ValueKind.Text);
        decimal seconds = ((Part(2) * 24 + Part(3)) * 60 + Part(4)) * 60 + Part(5);
        return new(ValueKind.Number, seconds * (parts[1].Success ? -1000 : 1000)) { IsDuration = true };

        decimal Part(int index) =>
            parts[index].Success
                ? decimal.Parse(parts[index].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;
    }
}

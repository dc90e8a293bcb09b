using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat.Data.Values;

/// <summary>Reads a log's times in turn. Most differ from the one before only in their seconds, so only those are read again.</summary>
internal sealed class RecentTime(CultureInfo? culture)
{
    /// <summary>Where the seconds stand in ISO 8601.</summary>
    private const int Seconds = 17;

    private readonly char[] last = new char[64];
    private int length = -1;
    private int zoneStart;
    private TimeReading minute;

    /// <param name="time">What <see cref="TimeText.Read"/> gives.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(ReadOnlySpan<char> text, out TimeReading time)
    {
        if (text.Length == length && IsSameMinute(text) && Milliseconds(text, zoneStart) is >= 0 and int since)
            time = minute with { Written = minute.Written + since };
        else
            time = ReadInFull(text);
    }

    /// <returns>Those since the minute began, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Milliseconds(ReadOnlySpan<char> text, int end)
    {
        uint tens = (uint)(text[Seconds] - '0'),
            ones = (uint)(text[Seconds + 1] - '0');
        if (tens > 5 || ones > 9 || (end > Seconds + 2 && text[Seconds + 2] != '.'))
            return -1;
        uint value = 10 * tens + ones;
        if (end == Seconds + 2)
            return (int)(1000 * value);
        for (int at = Seconds + 3; at < end || at < Seconds + 6; at++)
        {
            uint digit = at < end ? (uint)(text[at] - '0') : 0;
            if (digit > 9)
                return -1;
            value = at < Seconds + 6 ? 10 * value + digit : value;
        }
        return (int)value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSameMinute(ReadOnlySpan<char> text)
    {
        for (int at = zoneStart; at < text.Length; at++)
        {
            if (text[at] != last[at])
                return false;
        }
        return text[..Seconds].SequenceEqual(last.AsSpan(0, Seconds));
    }

    [MethodImpl(Jit.Hot)]
    private TimeReading ReadInFull(ReadOnlySpan<char> text)
    {
        var time = TimeText.Read(text, culture);
        length = -1;
        if (time.Kind != TimeKind.Certain || text.Length > last.Length || !TimeText.IsLaidOutAsIso(text))
            return time;
        zoneStart = Seconds + 2;
        if (zoneStart < text.Length && text[zoneStart] == '.')
        {
            while (++zoneStart < text.Length && text[zoneStart] is >= '0' and <= '9') { }
        }

        // Only a zone may follow: a comma or a point would begin a fraction that is read otherwise.
        if (
            Milliseconds(text, zoneStart) is >= 0 and int since
            && text[zoneStart..] is [] or ['Z' or '+' or '-' or ' ', ..]
        )
        {
            text.CopyTo(last);
            (length, minute) = (text.Length, time with { Written = time.Written - since });
        }
        return time;
    }
}

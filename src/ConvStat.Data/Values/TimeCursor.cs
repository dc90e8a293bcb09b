using System.Runtime.CompilerServices;

namespace ConvStat.Data.Values;

/// <summary>The text of a time that is still to be read. Each method takes one part off its start.</summary>
internal ref struct TimeCursor(ReadOnlySpan<char> text)
{
    private const string Months = "janfebmaraprmayjunjulaugsepoctnovdec";

    private ReadOnlySpan<char> text = text;

    public readonly bool IsAtEnd => text.IsEmpty;

    public readonly char Next => text.IsEmpty ? '\0' : text[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Skip(char sign)
    {
        if (text.IsEmpty || text[0] != sign)
            return false;
        text = text[1..];
        return true;
    }

    public bool SkipSpaces() => text.Length > (text = text.TrimStart()).Length;

    /// <returns>-1 where no digit follows.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Number(int mostDigits, out int digits)
    {
        int value = 0,
            count = 0;
        for (; count < mostDigits && count < text.Length && (uint)(text[count] - '0') <= 9; count++)
            value = value * 10 + text[count] - '0';
        text = text[(digits = count)..];
        return count == 0 ? -1 : value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Milliseconds()
    {
        int value = Math.Max(0, Number(3, out int digits));
        while (Next is >= '0' and <= '9')
            text = text[1..];
        return digits == 1 ? 100 * value
            : digits == 2 ? 10 * value
            : value;
    }

    public int MonthName()
    {
        for (int month = 0; month < 12; month++)
        {
            if (SkipWord(Months.AsSpan(3 * month, 3)))
                return month + 1;
        }
        return -1;
    }

    public long Clock(bool pointsAllowed)
    {
        int hour = Number(2, out _);
        char separator = pointsAllowed && Next == '.' ? '.' : ':';
        return Skip(separator) && Number(2, out int digits) is var minute && digits == 2
            ? TimeText.Clock(hour, minute, Skip(separator) ? Number(2, out _) : 0)
            : -1;
    }

    public bool TryHalfDay(ref long clock)
    {
        const long Half = 43_200_000;
        SkipSpaces();
        if (Next is not ('a' or 'A' or 'p' or 'P'))
            return true;
        bool afternoon = Next is 'p' or 'P';
        text = text[1..];
        Skip('.');
        SkipSpaces();
        bool valid = SkipWord("m".AsSpan()) && clock < Half + 3_600_000;
        Skip('.');
        clock = clock % Half + (afternoon ? Half : 0);
        return valid;
    }

    public bool TryZone(out int offset)
    {
        offset = 0;
        SkipSpaces();
        _ = SkipWord("UTC".AsSpan()) || SkipWord("GMT".AsSpan()) || SkipWord("Z".AsSpan());
        bool behind = Skip('-');
        if (!behind && !Skip('+'))
            return true;
        int hours = Number(2, out _);
        Skip(':');
        int minutes = Math.Max(0, Number(2, out int digits));
        offset = (behind ? -1 : 1) * (60 * hours + minutes);

        // Go follows the offset with the zone's short name.
        if (SkipSpaces())
        {
            while (char.IsUpper(Next))
                text = text[1..];
        }
        return hours is >= 0 and <= 14 && minutes < 60 && digits != 1;
    }

    private bool SkipWord(ReadOnlySpan<char> word)
    {
        if (!text.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            return false;
        text = text[word.Length..];
        return true;
    }
}

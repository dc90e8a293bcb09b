using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Values;

/// <summary>Reads numbers as people write them, with the same result in every culture.</summary>
internal static class NumberText
{
    private const int Longest = 100;

    private static readonly Reading NotANumber = new(ValueKind.Text);

    private static readonly (string Word, Reading Meaning)[] Keywords =
    [
        ("NA", default),
        ("N/A", default),
        ("#N/A", default),
        ("NaN", default),
        ("null", default),
        ("true", new(ValueKind.Number, 1)),
        ("yes", new(ValueKind.Number, 1)),
        ("false", new(ValueKind.Number)),
        ("no", new(ValueKind.Number)),
    ];

    /// <summary>The common case: a few plain digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSmallWhole(ReadOnlySpan<char> text, out int value)
    {
        value = 0;
        if (text.Length is 0 or > 9)
            return false;
        foreach (char c in text)
        {
            if ((uint)(c - '0') > 9)
                return false;
            value = value * 10 + (c - '0');
        }
        return true;
    }

    /// <summary>Digits with at most a minus and a decimal point, without the work of a decimal.</summary>
    /// <returns>False for any other text, and for more than 18 digits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPlain(ReadOnlySpan<char> text, out long mantissa, out int scale)
    {
        (mantissa, scale) = (0, 0);
        int first = text.Length > 1 && text[0] == '-' ? 1 : 0,
            point = -1;
        if (text.Length is 0 or > 18)
            return false;
        long value = 0;
        for (int i = first; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit <= 9)
                value = value * 10 + digit;
            else if (text[i] == '.' && point < 0 && i > first && i < text.Length - 1)
                point = i;
            else
                return false;
        }
        (mantissa, scale) = (first == 0 ? value : -value, point < 0 ? 0 : text.Length - 1 - point);
        return true;
    }

    /// <summary>What such text says about its column's decimal mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ValueKind KindOfPlain(ReadOnlySpan<char> text, int scale) =>
        scale == 0 ? ValueKind.Number
        : scale == 3 && (text[0] == '-' ? text[1..] : text) is { Length: <= 7 } digits && digits[0] != '0'
            ? ValueKind.DoubtfulPoint
        : ValueKind.PointNumber;

    /// <summary>A field's text without stray spaces, or the quotes that a space before them hid from the CSV reader.</summary>
    [MethodImpl(Jit.Hot)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        var trimmed = text.Trim().TrimEnd('\0');
        return trimmed is ['"', .. var inside, '"'] && text[0] != '"' ? inside.Trim() : trimmed;
    }

    [MethodImpl(Jit.Hot)]
    public static Reading Read(ReadOnlySpan<char> text)
    {
        text = Trim(text);
        if (text.Length == 0)
            return default;
        if (text is ['-' or '\u2013' or '\u2014'])
            return new(ValueKind.Dash);
        if (char.IsLetter(text[0]) || text[0] == '#')
            return text.Length > 5 ? NotANumber : ReadWord(text);
        if (text.IndexOf(' ') > 0 && (text.IndexOf(", ".AsSpan()) > 0 || text.IndexOf(" : ".AsSpan()) > 0))
            return ReadTries(text.ToString());
        if (text.Length > Longest)
            return NotANumber;

        bool negative = text[0] is '-' or '\u2212';
        if (negative || text[0] == '+')
            text = text[1..];
        int exponent = 0,
            split = text.IndexOfAny('e', 'E');
        if (split >= 0)
        {
            var digits = text[(split + 1)..];
            if (!IsSmallWhole(digits is ['-' or '+', .. var unsigned] ? unsigned : digits, out exponent))
                return NotANumber;
            exponent = digits[0] == '-' ? -exponent : exponent;
            text = text[..split];
        }
        return ReadDigits(text, negative, exponent, hasExponent: split >= 0);
    }

    /// <summary>Whether a decimal holds the number that invariant text spells: it is neither too large nor too small.</summary>
    public static Reading ReadInvariant(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && (value != 0 || !text.TakeWhile(c => c is not ('e' or 'E')).Any(c => c is >= '1' and <= '9'))
            ? new(ValueKind.Number, value)
            : NotANumber;

    /// <summary>nginx lists the time of each try, as in <c>1.002, 0.025 : -</c>. The request took their sum.</summary>
    private static Reading ReadTries(string text)
    {
        string[] tries = text.Split([", ", " : "], StringSplitOptions.None);
        if (!Array.TrueForAll(tries, each => Regex.IsMatch(each, @"\A(-|[0-9]{1,9}\.[0-9]{3})\z")))
            return NotANumber;
        return Array.TrueForAll(tries, each => each == "-")
            ? new(ValueKind.Dash)
            : new(ValueKind.PointNumber, tries.Where(each => each != "-").Sum(each => ReadInvariant(each).Value));
    }

    [MethodImpl(Jit.Hot)]
    private static Reading ReadWord(ReadOnlySpan<char> text)
    {
        foreach (var (word, meaning) in Keywords)
        {
            if (word.Length == text.Length && text.Equals(word.AsSpan(), StringComparison.OrdinalIgnoreCase))
                return meaning;
        }
        return NotANumber;
    }

    [MethodImpl(Jit.Hot)]
    private static Reading ReadDigits(ReadOnlySpan<char> text, bool negative, int exponent, bool hasExponent)
    {
        // The last point or comma is the decimal mark, unless the same sign stands before it too.
        int mark = text.LastIndexOfAny('.', ',');
        if (mark >= 0 && text.IndexOf(text[mark]) < mark)
            mark = -1;
        int wholeLength = mark < 0 ? text.Length : mark;

        Span<char> digits = stackalloc char[Longest];
        int count = 0,
            run = 0,
            groups = 0;
        char separator = '\0';
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i] is >= '\uFF10' and <= '\uFF19' ? (char)(text[i] - '\uFF10' + '0') : text[i];
            if (c is >= '0' and <= '9')
            {
                digits[count++] = c;
                run += i < wholeLength ? 1 : 0;
            }
            else if (i != mark)
            {
                bool separates = i < wholeLength && c is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\'' or '\u2019';
                if (!separates || (groups == 0 ? run is < 1 or > 3 || digits[0] == '0' : run != 3 || c != separator))
                    return NotANumber;
                (separator, run, groups) = (c, 0, groups + 1);
            }
        }
        // Four groups between points are more often an IP address than billions.
        if (
            count == 0
            || (groups > 0 && (run != 3 || mark == text.Length - 1))
            || (separator == '.' && groups == 3 && mark < 0)
        )
            return NotANumber;

        int scale = mark < 0 ? 0 : text.Length - mark - 1;
        bool comma = mark < 0 ? separator == '.' : text[mark] == ',';
        var kind =
            mark < 0 && separator is not ('.' or ',') ? ValueKind.Number
            : groups == 0 && scale == 3 && run is >= 1 and <= 3 && digits[0] != '0' && !hasExponent
                ? (comma ? ValueKind.DoubtfulComma : ValueKind.DoubtfulPoint)
            : comma ? ValueKind.CommaNumber
            : ValueKind.PointNumber;
        if (count > 18 || hasExponent)
        {
            var exact = ReadInvariant(
                $"{(negative ? "-" : "")}{digits[..count].ToString()}e{TextFormat.Of(exponent - scale)}"
            );
            return exact.IsNumber ? exact with { Kind = kind } : exact;
        }
        long mantissa = 0;
        foreach (char digit in digits[..count])
            mantissa = mantissa * 10 + (digit - '0');
        return new(kind, new decimal((int)mantissa, (int)(mantissa >> 32), 0, negative, (byte)scale));
    }
}

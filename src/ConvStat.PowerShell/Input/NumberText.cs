using System.Globalization;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.PowerShell.Input;

/// <summary>Reads numbers as people write them, with the same result in every culture.</summary>
internal static class NumberText
{
    private const int Longest = 100;

    private static readonly Reading NotANumber = new(CellKind.Text);

    private static readonly (string Word, Reading Meaning)[] Keywords =
    [
        ("NA", default),
        ("N/A", default),
        ("#N/A", default),
        ("NaN", default),
        ("null", default),
        ("true", new(CellKind.Number, 1)),
        ("yes", new(CellKind.Number, 1)),
        ("false", new(CellKind.Number)),
        ("no", new(CellKind.Number)),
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

    /// <summary>A cell's text without stray spaces, or the quotes that a space before them hid from the CSV reader.</summary>
    [MethodImpl(Vectors.Hot)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        var trimmed = text.Trim().TrimEnd('\0');
        return trimmed is ['"', .. var inside, '"'] && text[0] != '"' ? inside.Trim() : trimmed;
    }

    [MethodImpl(Vectors.Hot)]
    public static Reading Read(ReadOnlySpan<char> text)
    {
        text = Trim(text);
        if (text.Length == 0)
            return default;
        if (char.IsLetter(text[0]) || text[0] == '#')
            return text.Length > 5 ? NotANumber : ReadWord(text);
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
            ? new(CellKind.Number, value)
            : NotANumber;

    [MethodImpl(Vectors.Hot)]
    private static Reading ReadWord(ReadOnlySpan<char> text)
    {
        foreach (var (word, meaning) in Keywords)
        {
            if (word.Length == text.Length && text.Equals(word.AsSpan(), StringComparison.OrdinalIgnoreCase))
                return meaning;
        }
        return NotANumber;
    }

    [MethodImpl(Vectors.Hot)]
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
        if (count == 0 || (groups > 0 && run != 3) || (separator == '.' && groups == 3 && mark < 0))
            return NotANumber;

        int scale = mark < 0 ? 0 : text.Length - mark - 1;
        bool comma = mark < 0 ? separator == '.' : text[mark] == ',';
        var kind =
            mark < 0 && separator is not ('.' or ',') ? CellKind.Number
            : groups == 0 && scale == 3 && run is >= 1 and <= 3 && digits[0] != '0' && !hasExponent
                ? (comma ? CellKind.DoubtfulComma : CellKind.DoubtfulPoint)
            : comma ? CellKind.CommaNumber
            : CellKind.PointNumber;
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

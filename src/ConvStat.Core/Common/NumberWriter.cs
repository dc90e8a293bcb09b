using System.Globalization;
using System.Runtime.CompilerServices;

namespace ConvStat;

/// <summary>Writes many numbers as one text, the same in every culture. A fleet's samples hold tens of millions.</summary>
internal sealed class NumberWriter
{
    private char[] text = new char[256];
    private int length;

    [MethodImpl(Jit.Hot)]
    public NumberWriter Add(string before, long number)
    {
        if (number is < 0 or > 999)
            return Add(before, number.ToString(CultureInfo.InvariantCulture));
        Add(before, "");
        if (number > 99)
            text[length++] = (char)('0' + number / 100);
        if (number > 9)
            text[length++] = (char)('0' + number / 10 % 10);
        text[length++] = (char)('0' + number % 10);
        return this;
    }

    [MethodImpl(Jit.Hot)]
    public NumberWriter Add(string before, string number)
    {
        if (text.Length < length + before.Length + number.Length + 3)
            Array.Resize(ref text, 2 * (length + before.Length + number.Length + 3));
        foreach (char sign in before)
            text[length++] = sign;
        foreach (char digit in number)
            text[length++] = digit;
        return this;
    }

    public override string ToString() => new(text, 0, length);
}

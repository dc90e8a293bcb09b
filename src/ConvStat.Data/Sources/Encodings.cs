using System.Text;
using ConvStat.Data.Values;

namespace ConvStat.Data.Sources;

/// <summary>Finds an encoding by its name, or by how a file starts.</summary>
internal static class Encodings
{
#if NET
    static Encodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
#endif

    public static Encoding Western => Encoding.GetEncoding(1252);

    /// <summary>The code page of the names in a zip archive, where they are not UTF-8.</summary>
    public static Encoding Dos => Encoding.GetEncoding(437);

    /// <param name="argument">An encoding, a code page, or a name as built-in cmdlets or .NET spell it.</param>
    public static Encoding Named(object argument)
    {
        if (argument is Encoding given)
            return given;
        string name = ObjectValues.Label(argument);
        var text = System.Globalization.CultureInfo.CurrentCulture.TextInfo;
        try
        {
            return name.ToUpperInvariant() switch
            {
                "UTF8" or "UTF8BOM" or "UTF8NOBOM" => Encoding.UTF8,
                "UNICODE" or "UTF16" => Encoding.Unicode,
                "BIGENDIANUNICODE" => Encoding.BigEndianUnicode,
                "UTF32" => Encoding.UTF32,
                "BIGENDIANUTF32" => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
                "ANSI" or "DEFAULT" => Encoding.GetEncoding(text.ANSICodePage),
                "OEM" => Encoding.GetEncoding(text.OEMCodePage),
                _ => NumberText.IsSmallWhole(
                    name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0),
                    out int page
                )
                    ? Encoding.GetEncoding(page)
                    : Encoding.GetEncoding(name),
            };
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new ConvStatException(
                ErrorId.UnknownEncoding,
                $"{TextFormat.Quote(name)} is not a known encoding. Give a name such as utf8, unicode or windows-1251, or a code page number.",
                fault
            );
        }
    }

    /// <summary>UTF-16 without a byte-order mark shows in the zero bytes of its ASCII characters.</summary>
    public static Encoding? UnmarkedUtf16(byte[] start)
    {
        int even = start.Where((b, i) => b == 0 && i % 2 == 0).Count(),
            odd = start.Where((b, i) => b == 0 && i % 2 == 1).Count();
        return odd > start.Length / 4 && odd > 8 * even ? Encoding.Unicode
            : even > start.Length / 4 && even > 8 * odd ? Encoding.BigEndianUnicode
            : null;
    }
}

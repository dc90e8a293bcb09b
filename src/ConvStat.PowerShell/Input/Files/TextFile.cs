using System.Text;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>A text file in whatever encoding it has, which can be read from the start as often as needed.</summary>
internal sealed class TextFile
{
    private const int PreviewLength = 1 << 16;

    private readonly Stream stream;
    private readonly Encoding encoding;
    private readonly WesternFallback fallback = new();

    public TextFile(Stream stream, byte[] start, Encoding? given)
    {
        this.stream = stream;
        encoding = given
            ?? Encodings.UnmarkedUtf16(start)
            ?? Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
        using var reader = Open();
        var buffer = new char[PreviewLength];
        string text = new(buffer, 0, reader.ReadBlock(buffer, 0, buffer.Length));
        Preview = text.Length == PreviewLength && text.LastIndexOf('\n') is > 0 and int end ? text[..(end + 1)] : text;
        if (
            Preview.Count(c => c is < ' ' and not ('\t' or '\n' or '\r' or '\0' or '\u001B' or '\u001F'))
            > 2 + Preview.Length / 50
        )
            throw DataFile.Malformed(
                "The file is not text. ConvStat reads CSV, TSV, JSON Lines and xlsx; unpack an archive first."
            );
    }

    /// <summary>The first lines.</summary>
    public string Preview { get; }

    /// <summary>Starts again. A byte-order mark decides the encoding, whatever else was said or detected.</summary>
    public LineReader Open()
    {
        stream.Position = 0;
        return new(
            new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16, leaveOpen: true)
        );
    }

    /// <summary>Digits read alike in every code page, so a guess matters only where it shows in a name.</summary>
    public void CheckNames(Dataset data)
    {
        if (!fallback.WasUsed)
            return;
        var guessed = data
            .VariableNames.Concat(data.Groups.Select(group => group.Label).OfType<string>())
            .Where(name => name.Any(c => c > 127))
            .ToList();
        if (
            guessed.Find(name => name.Count(c => c > 127) > Math.Max(2, name.Count(c => c is > ' ' and < '\u007F'))) is
            { } garbled
        )
            throw new ConvStatException(
                ErrorId.UnknownEncoding,
                $"The file is not UTF-8, and as Windows-1252 it has the name {TextFormat.Quote(garbled)} in line {TextFormat.Of(LineOf(garbled))}. Give its code page with -Encoding."
            );
        if (guessed.Count > 0)
            data.Warnings.Add(
                $"The file is not UTF-8, so it was read as Windows-1252. If {TextFormat.Quote(guessed[0])} is misspelled, give its code page with -Encoding."
            );
    }

    private long LineOf(string name)
    {
        using var reader = Open();
        char first = name.First(c => c > 127);
        long line = 1;
        while (reader.ReadLine() is { } text && text.IndexOf(first) < 0)
            line++;
        return line;
    }
}

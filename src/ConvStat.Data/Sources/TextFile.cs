using System.Buffers;
using System.Text;

namespace ConvStat.Data.Sources;

/// <summary>A text file in whatever encoding it has, which can be read from the start as often as needed.</summary>
internal sealed class TextFile
{
    private const int PreviewLength = 1 << 16;

    private readonly FileSource source;
    private readonly Encoding encoding;
    private readonly CodePageFallback fallback = new(Encodings.Western);
    private readonly string encodingName;

    public TextFile(FileSource source, Encoding? given)
    {
        this.source = source;
        encoding = given ?? Encodings.UnmarkedUtf16(source.Start) ?? fallback.Utf8;
        using var reader = Open();
        char[] buffer = ArrayPool<char>.Shared.Rent(PreviewLength);
        var text = buffer.AsSpan(0, reader.ReadBlock(buffer, 0, PreviewLength));
        ChunkReader.EndLinesWithFeeds(text, reader.Peek());
        Preview = (
            text.Length == PreviewLength && text.LastIndexOf('\n') is > 0 and int end ? text[..(end + 1)] : text
        ).ToString();
        Preview += text.Length is > 0 and < PreviewLength && text[^1] != '\n' ? "\n" : "";
        ArrayPool<char>.Shared.Return(buffer);
        encodingName = reader.CurrentEncoding.WebName;
        if (
            Preview.Count(c => c is < ' ' and not ('\t' or '\n' or '\r' or '\0' or '\u001B' or '\u001F'))
                > 2 + Preview.Length / 50
            || source.Start.Skip(257).Take(5).SequenceEqual("ustar"u8.ToArray())
        )
            throw FileSource.Malformed(
                "The file is not text. ConvStat reads delimited text, server logs, JSON and workbooks, plain or in gzip or zip. Unpack any other archive first."
            );
    }

    /// <summary>The first lines.</summary>
    public string Preview { get; }

    /// <summary>Whether bytes that are not UTF-8 have been met so far, and read as Windows-1252.</summary>
    public bool IsGuessed => fallback.WasUsed;

    public string EncodingName => IsGuessed ? "windows-1252" : encodingName;

    /// <summary>Starts again. A byte-order mark decides the encoding, whatever else was said or detected.</summary>
    public StreamReader Open() =>
        new(
            source.Open(),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            source.Start.Length < 4096 ? 4096 : 1 << 15
        );

    /// <summary>Digits read alike in every code page, so a guess matters only where it shows in a name.</summary>
    /// <returns>A warning, if the guess shows and is plausible.</returns>
    public string? CheckNames(IEnumerable<string> names)
    {
        var guessed = IsGuessed ? names.Where(name => name.Any(c => c > 127)).ToList() : [];
        if (
            guessed.Find(name => name.Count(c => c > 127) > Math.Max(2, name.Count(c => c is > ' ' and < '\u007F'))) is
            { } garbled
        )
            throw new ConvStatException(
                ErrorId.UnknownEncoding,
                $"The file is not UTF-8, and as Windows-1252 it has the name {TextFormat.Quote(garbled)} in line {TextFormat.Of(LineOf(garbled))}. Give its code page with -Encoding."
            );
        return guessed.Count == 0
            ? null
            : $"The file is not UTF-8, so it was read as Windows-1252. If {TextFormat.Quote(guessed[0])} is misspelled, give its code page with -Encoding.";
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

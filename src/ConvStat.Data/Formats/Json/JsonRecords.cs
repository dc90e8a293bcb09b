using System.Runtime.CompilerServices;
using System.Text.Json;
using ConvStat.Data.Formats.Lines;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Json;

/// <summary>Cuts JSON into records, and reads them: one on each line, or the values of an outer array.</summary>
/// <param name="holdsObjects">Whether a line that holds none is foreign, and no plain value.</param>
internal sealed class JsonRecords(bool byLines, bool holdsObjects, RowOptions options) : IChunkedText
{
    // Plain values are rows of one field. Where no column was named, they need no other treatment.
    private readonly Layout plain = new([options.Name ?? "Value"], options);
    private readonly bool wantsPrefixTime = options.Mentioned.Any(name => options.Means(name, LinePrefix.TimeColumn));
    private List<(int Start, int Length, long Line)> found = [];
    private int depth;
    private int arrays;

    public bool IsLog => byLines;

    public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast) =>
        byLines ? ChunkPipeline.WholeLines(text) : FindRecords(text, firstLine, isLast);

    public Action<TextChunk, RowParser> Reader()
    {
        var records = found;
        return (chunk, parser) =>
        {
            var reader = new RecordReader(parser, plain, chunk.IsGuessed);
            if (byLines)
                ReadLines(chunk, reader, parser.Batch);
            foreach (
                var (start, length, line) in records.Where(record =>
                    !reader.TryAdd(chunk.Buffer, record.Start, record.Length, record.Line)
                )
            )
                throw FileSource.Malformed(
                    $"Line {TextFormat.Of(line)} is not one whole JSON object: {TextFormat.Quote(new(chunk.Buffer, start, Math.Min(length, 100)))}. A JSON file has an object on each line, or is an array of objects."
                );
        };
    }

    [MethodImpl(Jit.Hot)]
    private void ReadLines(TextChunk chunk, RecordReader reader, RowBatch batch)
    {
        for (var lines = new LineCursor(chunk); lines.Next(); )
        {
            var line = chunk.Buffer.AsSpan(lines.Start, lines.Length);
            if (line.IsEmpty || JsonText.IsComment(line))
                batch.Skipped++;
            else if (
                !(
                    line[0] == '{' || !holdsObjects
                        ? reader.TryAdd(chunk.Buffer, lines.Start, lines.Length, lines.Number)
                        : TryAddPrefixed(chunk.Buffer, lines, reader)
                )
            )
                batch.Foreign.Add(lines.Number, line, lines.MayBeUnfinished);
        }
    }

    private bool TryAddPrefixed(char[] buffer, in LineCursor lines, RecordReader reader)
    {
        var line = buffer.AsSpan(lines.Start, lines.Length);
        if (JsonText.StartOfRecord(line) is not (> 0 and int start))
            return false;
        if (!wantsPrefixTime || LinePrefix.FindTime(line[..start]) is not (var from, > 0 and var to))
            return reader.TryAdd(buffer, lines.Start + start, line.Length - start, lines.Number);
        char[] dated = [.. $"{{\"{LinePrefix.TimeColumn}\":\"", .. line[from..to], .. "\",", .. line[(start + 1)..]];
        return reader.TryAdd(dated, 0, dated.Length, lines.Number);
    }

    /// <summary>Steps over the signs of the outer array and of those that group its records, and notes where each value lies.</summary>
    private int FindRecords(ReadOnlySpan<char> text, long line, bool isLast)
    {
        found = [];
        int at = 0;
        for (int length; at < text.Length; line += ChunkReader.CountLines(text.Slice(at, length)), at += length)
        {
            length = 1;
            char c = text[at];
            if (c == ',' || LineCursor.IsPadding(c))
                continue;
            if (c == '[' || (c == ']' && depth > 0))
            {
                depth += c == '[' ? 1 : -1;
                arrays += depth == 0 ? 1 : 0;
                continue;
            }
            bool isComment = JsonText.IsComment(text[at..]);
            if ((length = isComment ? text[at..].IndexOf('\n') : JsonText.LengthOfValue(text[at..], line)) < 0)
                break;
            if (isComment)
                continue;
            if (c != '{' && depth > 1)
                throw FileSource.Malformed(
                    $"Line {TextFormat.Of(line)} has a row of values without names. Make each row an object, or save the rows as CSV."
                );
            if (c != '{' && (arrays > 0 || depth == 0))
                throw FileSource.Malformed(
                    $"Line {TextFormat.Of(line)} has a value outside the array of records. A JSON file is an array of objects, or has one object on each line."
                );
            found.Add((at, length, line));
        }
        return isLast && (at < text.Length || depth > 0)
            ? throw FileSource.Malformed(
                $"The JSON ends before its brackets close, in or after line {TextFormat.Of(Math.Max(1, line - 1))}. If it is still being written, try again when that has finished."
            )
            : at;
    }

    private sealed class RecordReader(RowParser parser, Layout plain, bool isGuessed)
    {
        private readonly JsonRow row = new(parser.Options);

        // Exceptions are slow, so once a record has needed repair the rest get it at once.
        private bool repairs;

        /// <returns>False for text that is no JSON.</returns>
        [MethodImpl(Jit.Hot)]
        public bool TryAdd(char[] buffer, int start, int length, long line)
        {
            if (repairs)
            {
                buffer = JsonText.Repaired(buffer.AsSpan(start, length)).ToCharArray();
                (start, length) = (0, buffer.Length);
            }
            Layout? layout;
            try
            {
                layout = row.Read(buffer, start, length);
            }
            catch (JsonException fault)
            {
                return Retry(buffer, start, length, line, fault);
            }
            if (row.GoesDeeper)
                NestedText.For(parser).Add(buffer, start, length, line);
            else
                parser.Add(layout ?? plain, row, line);
            return true;
        }

        private bool Retry(char[] buffer, int start, int length, long line, JsonException cause)
        {
            var text = buffer.AsSpan(start, length);
            if (!repairs && !text.SequenceEqual(JsonText.Repaired(text).AsSpan()))
            {
                repairs = true;
                return TryAdd(buffer, start, length, line);
            }
            JsonText.LengthOfValue(text, line);
            return isGuessed && text is [.., '}']
                ? throw new ConvStatException(
                    ErrorId.UnknownEncoding,
                    $"The file is JSON in a legacy code page, and line {TextFormat.Of(line)} cannot be read as Windows-1252. Give its code page with -Encoding, or save it as UTF-8.",
                    cause
                )
                : false;
        }
    }
}

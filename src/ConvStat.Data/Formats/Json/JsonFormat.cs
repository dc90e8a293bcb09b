using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Json;

/// <summary>JSON Lines, and an array of objects or objects one after another over any number of lines.</summary>
internal sealed class JsonFormat : IFileFormat
{
    private static readonly Regex Start = new(@"\A\s*(\{|\[\s*[{\]])");

    public bool Recognizes(InputFile file) =>
        file.Source.Extension is ".JSONL" or ".NDJSON" or ".JSON" || Start.IsMatch(file.Text.Preview);

    public Dataset Read(InputFile file)
    {
        var first = file.Text.Preview.Split('\n')
            .Select(line => line.Trim())
            .FirstOrDefault(line => line.Length > 0 && !IsComment(line.AsSpan()))
            ?? "";
        bool byLines =
            first.Length == 0
            || (
                first[0] != '['
                && (
                    JsonText.LengthOfValue((first + "\n").AsSpan(), 1) >= 0
                    || file.Source.Extension is ".JSONL" or ".NDJSON" && first != "{"
                )
            );
        file.Decisions.Add(byLines ? "format: JSON Lines" : "format: JSON");
        var builder = file.NewBuilder();
        var table = new TableReader(file, builder);
        var records = new Records(byLines, file.Rows);
        ChunkPipeline.Run(file, records, builder, table.Add);
        var data = table.Finish();
        if (records.UnfinishedLine > 0)
            data.Warnings.Add(
                $"The last line, line {TextFormat.Of(records.UnfinishedLine)}, is unfinished and was left out. The log may still be being written."
            );
        return data;
    }

    private static bool IsComment(ReadOnlySpan<char> line) => line is ['/', '/', ..] or ['`', '`', '`', ..];

    private sealed class Records(bool byLines, RowOptions options) : IChunkedText
    {
        // Plain values are rows of one field. Where no column was named, they need no other treatment.
        private readonly Layout plain = new([options.Name ?? "Value"], options);
        private List<(int Start, int Length, long Line)> found = [];
        private bool inArray;
        private int arrays;

        public long UnfinishedLine { get; private set; }

        public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast) =>
            byLines ? ChunkPipeline.WholeLines(text) : FindRecords(text, firstLine, isLast);

        public Action<TextChunk, RowParser> Reader()
        {
            var records = found;
            return (chunk, parser) =>
            {
                var reader = new RecordReader(chunk, parser, plain);
                if (byLines)
                    ReadLines(chunk, reader, parser.Batch);
                foreach (var (start, length, line) in records)
                    reader.Add(start, length, line, mayBeUnfinished: false);
            };
        }

        [MethodImpl(Jit.Hot)]
        private void ReadLines(TextChunk chunk, RecordReader reader, RowBatch batch)
        {
            var text = chunk.Text;
            long line = chunk.FirstLine;
            for (int start = 0, next; start < text.Length; start = next, line++)
            {
                next = start + text[start..].IndexOf('\n') + 1;
                int end = next - 1;
                while (end > start && IsPadding(text[end - 1]))
                    end--;
                while (start < end && IsPadding(text[start]))
                    start++;
                if (start == end || IsComment(text[start..end]))
                    batch.Skipped++;
                else if (
                    !reader.Add(
                        start,
                        end - start,
                        line,
                        chunk.EndsMidLine && next == text.Length && (batch.Count > 0 || chunk.FirstLine > 1)
                    )
                )
                    UnfinishedLine = line;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool IsPadding(char c) =>
            c is not ('{' or '}') && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\0');

        /// <summary>Steps over the outer array's signs, and notes where each value lies.</summary>
        private int FindRecords(ReadOnlySpan<char> text, long line, bool isLast)
        {
            found = [];
            int at = 0;
            for (int length; at < text.Length; line += ChunkReader.CountLines(text.Slice(at, length)), at += length)
            {
                length = 1;
                char c = text[at];
                if (c == ',' || IsPadding(c))
                    continue;
                if (c == (inArray ? ']' : '['))
                {
                    (inArray, arrays) = (!inArray, arrays + (inArray ? 1 : 0));
                    continue;
                }
                bool isComment = IsComment(text[at..]);
                if ((length = isComment ? text[at..].IndexOf('\n') : JsonText.LengthOfValue(text[at..], line)) < 0)
                    break;
                if (!isComment && c != '{' && (arrays > 0 || !inArray))
                    throw FileSource.Malformed(
                        $"Line {TextFormat.Of(line)} has a value outside the array of records. A JSON file is an array of objects, or has one object on each line."
                    );
                if (!isComment)
                    found.Add((at, length, line));
            }
            return isLast && (at < text.Length || inArray)
                ? throw FileSource.Malformed(
                    $"The JSON ends before its brackets close, in or after line {TextFormat.Of(Math.Max(1, line - 1))}. If it is still being written, try again when that has finished."
                )
                : at;
        }
    }

    private sealed class RecordReader(TextChunk chunk, RowParser parser, Layout plain)
    {
        private readonly JsonRow row = new(parser.Options);

        // Exceptions are slow, so once a record has needed repair the rest get it at once.
        private bool repairs;

        /// <returns>False for an unfinished record, where one may be.</returns>
        [MethodImpl(Jit.Hot)]
        public bool Add(int start, int length, long line, bool mayBeUnfinished)
        {
            Layout? layout;
            try
            {
                char[]? repaired = repairs ? JsonText.Repaired(chunk.Buffer.AsSpan(start, length)).ToCharArray() : null;
                layout = repaired is null
                    ? row.Read(chunk.Buffer, start, length)
                    : row.Read(repaired, 0, repaired.Length);
            }
            catch (JsonException fault)
            {
                if (!repairs)
                {
                    repairs = true;
                    return Add(start, length, line, mayBeUnfinished);
                }
                JsonText.LengthOfValue(chunk.Buffer.AsSpan(start, length), line);
                return mayBeUnfinished
                    ? false
                    : throw NotJson(new(chunk.Buffer, start, Math.Min(length, 100)), line, fault);
            }
            parser.Add(layout ?? plain, row, line);
            return true;
        }

        private ConvStatException NotJson(string text, long line, JsonException cause) =>
            chunk.IsGuessed
                ? new(
                    ErrorId.UnknownEncoding,
                    $"The file is JSON in a legacy code page, and line {TextFormat.Of(line)} cannot be read as Windows-1252. Give its code page with -Encoding, or save it as UTF-8.",
                    cause
                )
                : FileSource.Malformed(
                    $"Line {TextFormat.Of(line)} is not one whole JSON object: {TextFormat.Quote(text)}. A JSON file has an object on each line, or is an array of objects.",
                    cause
                );
    }
}

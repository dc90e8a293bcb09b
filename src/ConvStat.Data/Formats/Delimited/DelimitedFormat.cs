using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;
using Sylvan.Data.Csv;

namespace ConvStat.Data.Formats.Delimited;

/// <summary>CSV and TSV, and any text that is nothing else.</summary>
internal sealed class DelimitedFormat : IFileFormat
{
    public bool Recognizes(InputFile file) => true;

    public Dataset Read(InputFile file)
    {
        char delimiter = DelimiterFinder.Find(file) ?? CsvRow.UnitSeparator;
        file.Decisions.Add("format: delimited text");
        file.Decisions.Add(
            $"delimiter: {(delimiter == CsvRow.UnitSeparator ? "none" : delimiter == '\t' ? "tab" : $"'{delimiter}'")}"
        );
        var builder = file.NewBuilder();
        builder.UsesSemicolons = delimiter == ';';
        var preview = DelimiterFinder.Preview(file, delimiter);
        int header = HeaderFinder.Find(preview, file.Rows);
        var text = new Chunks(
            file,
            delimiter,
            header,
            preview.Skip(header + 1).Select(row => row.Width).DefaultIfEmpty().Max()
        );
        if (file.Format.Header is not null)
            text.Header = TableHeader.Given(file, preview);
        var table = new TableReader(file, builder);
        ChunkPipeline.Run(file, text, builder, batch => table.Add(batch, text.Header));
        var data = table.Finish();
        data.Warnings.AddRange(text.Warnings);
        return data;
    }

    /// <param name="headerRecord">The header's place among the records, or -1 if none was found.</param>
    private sealed class Chunks(InputFile file, char delimiter, int headerRecord, int dataWidth) : IChunkedText
    {
        private QuoteScan scan = new(0, false, []);

        public TableHeader? Header { get; set; }

        public List<string> Warnings { get; } = [];

        public bool IsLog => false;

        public int Cut(ReadOnlySpan<char> text, long firstLine, bool isLast) =>
            (scan = QuoteScan.Of(text, delimiter)).WholeLength;

        public Action<TextChunk, RowParser> Reader()
        {
            var (quotes, header) = (scan, Header);
            return (chunk, parser) =>
            {
                int length = chunk.Length;
                if (quotes.Unclosed is >= 0 and int open && open < length)
                    length = WithoutUnfinishedValue(chunk, open);
                var text = quotes.Unpadded(chunk.Buffer.AsMemory(0, length));

                // What remains of faults is text after a closing quote, which the lenient pass reads.
                if (!TryRead(Open, chunk.FirstLine, header, parser, quotes.HasInnerBreaks, lenient: false))
                    TryRead(Open, chunk.FirstLine, header, parser, quotes.HasInnerBreaks, lenient: true);

                DelimitedRow Open(bool lenient) =>
                    quotes.HasQuotes && !text.IsEmpty
                        ? new CsvRow(text, delimiter, lenient)
                        : new UnquotedRow(chunk.Buffer, length, delimiter);
            };
        }

        /// <summary>A value that the file's end cuts off makes its row a short one. Any other that does not close is an error.</summary>
        /// <returns>The length of the chunk without it.</returns>
        private static int WithoutUnfinishedValue(TextChunk chunk, int open)
        {
            if (!chunk.EndsMidLine || open == 0 || ChunkReader.CountLines(chunk.Text[open..]) > 1)
                throw Unclosed(chunk.FirstLine + ChunkReader.CountLines(chunk.Text[..open]), null);
            chunk.Buffer[open - 1] = '\n';
            return open;
        }

        private static ConvStatException Unclosed(long line, Exception? cause) =>
            FileSource.Malformed(
                $"A quoted value in {InputFile.Line(line)} does not close on its line, and the file's quotes do not pair up. Close it, and double a quote inside a value.",
                cause
            );

        /// <returns>False where the quotes are not as they should be.</returns>
        [MethodImpl(Jit.Hot)]
        private bool TryRead(
            Func<bool, DelimitedRow> open,
            long line,
            TableHeader? header,
            RowParser parser,
            bool countsBreaks,
            bool lenient
        )
        {
            parser.Batch.Clear();
            try
            {
                using var row = open(lenient);
                for (int record = 0; row.Next(); record++)
                {
                    int breaks = countsBreaks ? row.InnerLineBreaks : 0;

                    if (header is not null)
                        header.Read(row, line, parser);
                    else if (record >= headerRecord && row.Reach() > 0)
                        header = Header = ReadHeader(row, line);
                    line += 1 + breaks;
                }
                return true;
            }
            catch (Exception fault) when (fault is CsvFormatException or CsvRecordTooLargeException)
            {
                return lenient ? throw Unclosed(line, fault) : false;
            }
        }

        private TableHeader ReadHeader(Row row, long line)
        {
            string place = InputFile.Line(line);
            if (headerRecord < 0)
                throw TableHeader.Absent(place);
            var header = new TableHeader(
                HeaderFinder.WithoutCommentSign(HeaderFinder.Headings(row), dataWidth),
                file.Rows,
                place
            );
            Warnings.Clear();
            if (HeaderFinder.Warning(row, file.Rows, place) is { } warning)
                Warnings.Add(warning);
            return header;
        }
    }
}

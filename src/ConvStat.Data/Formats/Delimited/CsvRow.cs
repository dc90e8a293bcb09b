using System.Buffers;
using System.Runtime.CompilerServices;
using ConvStat.Data.Sources;
using Sylvan.Data.Csv;

namespace ConvStat.Data.Formats.Delimited;

/// <summary>Delimited text that may have quotes, as the library reads it.</summary>
internal sealed class CsvRow : DelimitedRow
{
    /// <summary>Stands for a delimiter outside ASCII, which the library refuses, and for that of a file of one column.</summary>
    public const char UnitSeparator = '\u001F';

    private readonly char[] buffer = ArrayPool<char>.Shared.Rent(1 << 16);
    private readonly CsvDataReader reader;
    private int width;

    /// <param name="lenient">Accept text after a closing quote, and a quote that never closes.</param>
    public CsvRow(ReadOnlyMemory<char> text, char delimiter, bool lenient)
    {
        if (delimiter > '\u007F')
            (text, delimiter) = (text.ToString().Replace(delimiter, UnitSeparator).AsMemory(), UnitSeparator);
        reader = CsvDataReader.Create(
            new MemoryReader(text),
            buffer,
            new()
            {
                HasHeaders = false,
                Delimiter = delimiter,
                Comment = '\uFFFF',
                CsvStyle = lenient ? CsvStyle.Lax : CsvStyle.Standard,
                MaxBufferSize = 2 * ChunkReader.LongestRecord,
            }
        );
    }

    public override int Width
    {
        [MethodImpl(Jit.Hot)]
        get => width;
    }

    public override int InnerLineBreaks
    {
        get
        {
            int count = 0;
            for (int column = 0; column < width; column++)
                count += ChunkReader.CountLines(Label(column));
            return count;
        }
    }

    [MethodImpl(Jit.Hot)]
    public override bool Next()
    {
        bool more = reader.Read();
        width = more ? reader.RowFieldCount : 0;
        return more;
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryGetText(int column, out ReadOnlySpan<char> text)
    {
#if NET
        text = (uint)column < (uint)width ? reader.GetFieldSpan(column) : default;
#else
        text = ((string?)GetValue(column)).AsSpan();
#endif
        return true;
    }

    public override object? GetValue(int column) => (uint)column < (uint)width ? reader.GetString(column) : null;

    public override void Dispose()
    {
        base.Dispose();
        reader.Dispose();
        ArrayPool<char>.Shared.Return(buffer);
    }

    private sealed class MemoryReader(ReadOnlyMemory<char> text) : TextReader
    {
        public override int Read(char[] buffer, int index, int count)
        {
            count = Math.Min(count, text.Length);
            text.Span[..count].CopyTo(buffer.AsSpan(index));
            text = text[count..];
            return count;
        }
    }
}

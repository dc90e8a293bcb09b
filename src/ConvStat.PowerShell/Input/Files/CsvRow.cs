using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using Sylvan.Data.Csv;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>The current record of delimited text.</summary>
internal sealed class CsvRow : Row, IDisposable
{
    private readonly CsvDataReader reader;
    private int width;

    /// <param name="lenient">Accept text after a closing quote, and a quote that never closes.</param>
    public CsvRow(TextReader text, char delimiter, bool lenient) =>
        reader = CsvDataReader.Create(
            text,
            new()
            {
                HasHeaders = false,
                Delimiter = delimiter,
                Comment = '\uFFFF',
                CsvStyle = lenient ? CsvStyle.Lax : CsvStyle.Standard,
                BufferSize = 1 << 16,
                MaxBufferSize = 2 * LineReader.LongestLine,
            }
        );

    public override int Width
    {
        [MethodImpl(Vectors.Hot)]
        get => width;
    }

    /// <summary>The line breaks inside the record's quoted fields.</summary>
    public int InnerLineBreaks
    {
        get
        {
            int count = 0;
            for (int cell = 0; cell < width; cell++)
            {
                foreach (char c in Label(cell))
                    count += c == '\n' ? 1 : 0;
            }
            return count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        bool more = reader.Read();
        width = more ? reader.RowFieldCount : 0;
        return more;
    }

    [MethodImpl(Vectors.Hot)]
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

    public void Dispose() => reader.Dispose();
}

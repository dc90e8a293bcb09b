using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Json;

/// <summary>The library's reader, over one record or over a text of any length that arrives in pieces.</summary>
internal ref struct JsonCursor
{
    private const int Piece = 1 << 15;

    private readonly TextReader? source;
    private readonly Encoder? encoder;
    private readonly char[] piece = [];
    private byte[] bytes;
    private int start,
        end;
    private long linesBefore;
    private bool isAtEnd;

    public Utf8JsonReader Json;

    public JsonCursor(byte[] record, int length)
    {
        (bytes, end, isAtEnd) = (record, length, true);
        Json = new(record.AsSpan(0, length), JsonValues.Lenient);
    }

    public JsonCursor(TextReader text)
    {
        (source, encoder, bytes, piece) = (text, Encoding.UTF8.GetEncoder(), new byte[8 * Piece], new char[Piece]);
        Json = new([], isFinalBlock: false, new(JsonValues.Lenient));
    }

    /// <summary>The line at which the piece in hand begins, which is near enough for a message.</summary>
    public readonly long Line => linesBefore + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Read() => Json.Read() || (!isAtEnd && ReadMore());

    /// <summary>Moves to the end of the value that has just begun.</summary>
    [MethodImpl(Jit.Hot)]
    public void Skip()
    {
        if (Json.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            for (int depth = Json.CurrentDepth; Read() && Json.CurrentDepth > depth; ) { }
        }
    }

    /// <summary>Moves to the first token of the next of several values that follow each other.</summary>
    public bool NextDocument()
    {
        for (start += (int)Json.BytesConsumed; start == end || bytes[start] is <= (byte)' ' or (byte)','; )
        {
            if (start < end)
                start++;
            else if (isAtEnd)
                return false;
            else
                Fill();
        }
        Json = new(bytes.AsSpan(start, end - start), isAtEnd, new(JsonValues.Lenient));
        return Read();
    }

    private bool ReadMore()
    {
        do
        {
            start += (int)Json.BytesConsumed;
            Fill();
            Json = new(bytes.AsSpan(start, end - start), isAtEnd, Json.CurrentState);
            if (Json.Read())
                return true;
        } while (!isAtEnd);
        return false;
    }

    /// <summary>At least doubles what is held, so that a long value is not scanned again for every piece.</summary>
    private void Fill()
    {
        foreach (byte each in bytes.AsSpan(0, start))
            linesBefore += each == '\n' ? 1 : 0;
        int held = end - start;
        if (held > ChunkReader.LongestRecord)
            throw new ConvStatException(
                ErrorId.LineTooLong,
                $"Line {TextFormat.Of(Line)} has a value of more than 16 MB, which is the limit. Check that its quotes close, or export the file without its bodies."
            );
        var room = bytes.Length >= 2 * held + 4 * Piece ? bytes : new byte[2 * held + 4 * Piece];
        Buffer.BlockCopy(bytes, start, room, 0, held);
        (bytes, start, end) = (room, 0, held);
        do
        {
            int read = source!.ReadBlock(piece, 0, Piece);
            isAtEnd = read < Piece;
            end += encoder!.GetBytes(piece, 0, read, bytes, end, flush: isAtEnd);
        } while (!isAtEnd && end < Math.Min(2 * held, ChunkReader.LongestRecord + 1));
    }
}

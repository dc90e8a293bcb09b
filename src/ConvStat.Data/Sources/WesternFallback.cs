using System.Text;

namespace ConvStat.Data.Sources;

/// <summary>Reads the bytes that are not UTF-8 as Windows-1252, and remembers that it did.</summary>
internal sealed class WesternFallback : DecoderFallback
{
    private static readonly char[] Characters = Encodings.Western.GetChars([
        .. Enumerable.Range(0, 256).Select(b => (byte)b),
    ]);

    public bool WasUsed { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Pending(this);

    private sealed class Pending(WesternFallback owner) : DecoderFallbackBuffer
    {
        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (bytes, next) = (bytesUnknown, 0);
            return owner.WasUsed = true;
        }

        public override char GetNextChar() => next < bytes.Length ? Characters[bytes[next++]] : '\0';

        public override bool MovePrevious() => next > 0 && next-- > 0;
    }
}

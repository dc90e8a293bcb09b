using System.Text;

namespace ConvStat.Data.Sources;

/// <summary>Reads the bytes that are not UTF-8 in a code page, and remembers that it did.</summary>
internal sealed class CodePageFallback(Encoding codePage) : DecoderFallback
{
    private readonly char[] characters = codePage.GetChars([.. Enumerable.Range(0, 256).Select(b => (byte)b)]);

    /// <summary>UTF-8 with this fallback.</summary>
    public Encoding Utf8 => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, this);

    public bool WasUsed { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Pending(this);

    private sealed class Pending(CodePageFallback owner) : DecoderFallbackBuffer
    {
        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (bytes, next) = (bytesUnknown, 0);
            return owner.WasUsed = true;
        }

        public override char GetNextChar() => next < bytes.Length ? owner.characters[bytes[next++]] : '\0';

        public override bool MovePrevious() => next > 0 && next-- > 0;
    }
}

using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace ConvStat.Data.Sources;

/// <summary>A file in a zip archive. .NET does not compare its length and checksum with the archive's, so this does.</summary>
internal sealed class ZipEntryStream(ZipArchiveEntry entry, JobControl control) : ReadOnlyStream(entry.Open())
{
    private static readonly uint[] Table =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(start =>
                Enumerable.Range(0, 8).Aggregate((uint)start, (crc, _) => (crc >> 1) ^ (0xEDB88320 * (crc & 1)))
            ),
    ];

    // The netstandard2.0 interface lacks the checksum, which .NET has.
    private readonly uint? expected = typeof(ZipArchiveEntry).GetProperty("Crc32")?.GetValue(entry) as uint?;
    private uint crc = uint.MaxValue;
    private long length;

    [MethodImpl(Jit.Hot)]
    public override int Read(byte[] buffer, int offset, int count)
    {
        control.Check((double)length / Math.Max(1, entry.Length));
        int read = Inner.Read(buffer, offset, count);
        uint sum = crc;
        foreach (byte each in buffer.AsSpan(offset, read))
            sum = Table[(byte)(sum ^ each)] ^ (sum >> 8);
        (crc, length) = (sum, length + read);
        return read > 0 || count == 0 || (length == entry.Length && (expected ?? ~crc) == ~crc)
            ? read
            : throw FileSource.Malformed(
                "The file is damaged or encrypted in its zip archive, so none of it was counted. Copy or pack it again, without a password."
            );
    }
}

using System.IO.Compression;

namespace ConvStat.Data.Sources;

/// <summary>
/// Unpacks gzip, and refuses a file that is cut short, which .NET takes for a whole one. A second, known member is laid
/// after the file: it comes out intact only if the file ended where a member does, with its checksum right. .NET
/// Framework reads just one member, so there the length in the file's last four bytes must be that of what came out.
/// </summary>
internal sealed class WholeGzipStream : ReadOnlyStream
{
    private static readonly byte[] Marker = [.. "\0end of the gzip\0"u8];
    private static readonly byte[] PackedMarker = Pack(Marker);

    private readonly Followed packed;

    // What has been unpacked and not handed on. Its last bytes are held back, since they may be the marker.
    private readonly byte[] pending = new byte[1 << 16];
    private int start,
        end;
    private long length;
    private bool finished;

    public WholeGzipStream(Stream file)
        : this(new Followed(file)) { }

    private WholeGzipStream(Followed packed)
        : base(new GZipStream(packed, CompressionMode.Decompress)) => this.packed = packed;

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (!finished && end - start <= Marker.Length)
            Refill();
        count = Math.Min(count, end - start - (finished ? 0 : Marker.Length));
        Buffer.BlockCopy(pending, start, buffer, offset, count);
        start += count;
        return count;
    }

    private static byte[] Pack(byte[] bytes)
    {
        using var result = new MemoryStream();
        using (var gzip = new GZipStream(result, CompressionMode.Compress))
            gzip.Write(bytes, 0, bytes.Length);
        return result.ToArray();
    }

    private static ConvStatException CutShort(Exception? cause) =>
        FileSource.Malformed(
            "The gzip file is cut short or damaged, so none of it was counted. If it is still being written or copied, try again when that has finished.",
            cause
        );

    private void Refill()
    {
        Buffer.BlockCopy(pending, start, pending, 0, end - start);
        (start, end) = (0, end - start);
        int read;
        try
        {
            read = Inner.Read(pending, end, pending.Length - end);
        }
        catch (InvalidDataException fault)
        {
            throw CutShort(fault);
        }
        (end, length, finished) = (end + read, length + read, read == 0);
        if (finished && pending.AsSpan(0, end).EndsWith(Marker))
            end -= Marker.Length;
        else if (finished && (length == 0 || !packed.EndsAfter((uint)length)))
            throw CutShort(null);
    }

    /// <summary>The file, and then the packed marker.</summary>
    private sealed class Followed(Stream file) : ReadOnlyStream(file)
    {
        private int markerRead;

        // The four bytes that end at the last one which is not zero, and the number of zeros after it.
        private uint lastWord;
        private long zeros;

        /// <summary>Whether the file ends with a member of this length, but for zeros, with which tapes and some tools pad it.</summary>
        public bool EndsAfter(uint length)
        {
#if NET
            // Where the decompressor stops by itself before the marker, it has checked a whole member.
            bool hasStopped = markerRead == 0 && zeros > 0;
#else
            bool hasStopped = false;
#endif
            var rest = new byte[4096];
            for (
                long before = zeros;
                markerRead == 0 && Read(rest, 0, rest.Length) is var read && markerRead == 0;
                before += read
            )
                hasStopped &= zeros == before + read;
            int high =
                length >> 24 != 0 ? 0
                : length >> 16 != 0 ? 1
                : length >> 8 != 0 ? 2
                : 3;
            return hasStopped || (zeros >= high && lastWord >> (8 * high) == length);
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = markerRead > 0 ? 0 : Inner.Read(buffer, offset, count);
            int end = read;
            while (end > 0 && buffer[offset + end - 1] == 0)
                end--;
            for (long i = Math.Max(-zeros, end - 4); i < end && end > 0; i++)
                lastWord = (lastWord >> 8) | (i < 0 ? 0 : (uint)buffer[offset + i] << 24);
            zeros = (end == 0 ? zeros : 0) + read - end;
            if (read > 0)
                return read;
            read = Math.Min(count, PackedMarker.Length - markerRead);
            Buffer.BlockCopy(PackedMarker, markerRead, buffer, offset, read);
            markerRead += read;
            return read;
        }
    }
}

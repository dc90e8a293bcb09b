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
        else if (finished && (length == 0 || packed.LastWord != (uint)length))
            throw CutShort(null);
    }

    /// <summary>The file, and then the packed marker.</summary>
    private sealed class Followed(Stream file) : ReadOnlyStream(file)
    {
        private int markerRead;

        /// <summary>The last four bytes that were read of the file.</summary>
        public uint LastWord { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = markerRead > 0 ? 0 : Inner.Read(buffer, offset, count);
            for (int i = Math.Max(0, read - 4); i < read; i++)
                LastWord = (LastWord >> 8) | ((uint)buffer[offset + i] << 24);
            if (read > 0)
                return read;
            read = Math.Min(count, PackedMarker.Length - markerRead);
            Buffer.BlockCopy(PackedMarker, markerRead, buffer, offset, read);
            markerRead += read;
            return read;
        }
    }
}

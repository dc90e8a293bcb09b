namespace ConvStat.Data.Sources;

/// <summary>A file that shows progress and stops when cancelled, for a library that offers neither.</summary>
internal sealed class WatchedStream(Stream inner, JobControl control) : ReadOnlyStream(inner)
{
    public override bool CanSeek => true;

    /// <summary>As it was when the file was opened.</summary>
    public override long Length { get; } = inner.Length;

    public override long Position
    {
        get => Inner.Position;
        set => Inner.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        control.Check((double)Position / Math.Max(1, Length));
        return Inner.Read(buffer, offset, count);
    }

    public override long Seek(long offset, SeekOrigin origin) => Inner.Seek(offset, origin);
}

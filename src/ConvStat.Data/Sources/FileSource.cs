using System.IO.Compression;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Sources;

/// <summary>The bytes of a file, unpacked if it is compressed. Such a stream cannot be rewound, so it is opened again instead.</summary>
internal sealed class FileSource
{
    private readonly JobControl control;
    private readonly ZipArchiveEntry? entry;

    /// <param name="entry">The file inside a zip archive that the path stands for, if it is one.</param>
    public FileSource(string path, JobControl control, ZipArchiveEntry? entry = null)
    {
        (Path, this.control, this.entry) = (path, control, entry);
        if (Directory.Exists(path))
            throw new ConvStatException(
                ErrorId.FileUnreadable,
                "This is a folder. Name the files in it, with a wildcard such as *.csv."
            );
        Start = ReadStart();
        if (Start is not [0x1F, 0x8B, ..])
            return;
        IsCompressed = true;
        Start = ReadStart();
    }

    public string Path { get; }

    public bool IsCompressed { get; }

    public bool CanSeek => !IsCompressed && entry is null;

    public JobControl Control => control;

    /// <summary>The first bytes, by which the kind of file is told.</summary>
    public byte[] Start { get; }

    /// <summary>In capitals, and without a .gz after it.</summary>
    public string Extension =>
        System.IO.Path.GetExtension(Regex.Replace(Path, @"\.gz\z", "", RegexOptions.IgnoreCase)).ToUpperInvariant();

    public static ConvStatException Malformed(string message, Exception? cause = null) =>
        new(ErrorId.MalformedFile, message, cause);

    /// <summary>Starts from the beginning, without locking out a program that is still writing or rotating the file.</summary>
    public Stream Open()
    {
        Stream bytes = entry is null ? new WatchedStream(OpenFile(), control) : new ZipEntryStream(entry, control);
        return IsCompressed ? new WholeGzipStream(bytes) : bytes;
    }

    private FileStream OpenFile()
    {
        var file = new FileStream(
            Path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            4096,
            FileOptions.SequentialScan
        );
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new IOException("It is a stream, not a file. Pipe its rows to ConvertTo-DiscreteSample instead.");
        }
        return file;
    }

    private byte[] ReadStart()
    {
        using var stream = Open();
        var start = new byte[4096];
        int length = 0;
        while (length < start.Length && stream.Read(start, length, start.Length - length) is > 0 and int read)
            length += read;
        Array.Resize(ref start, length);
        return start;
    }
}

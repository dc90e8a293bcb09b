using System.IO.Compression;

namespace ConvStat.Data.Sources;

/// <summary>A zip archive that holds files to read, where a workbook is one file that happens to be zipped.</summary>
internal static class ZipFolder
{
    /// <returns>Null for anything else, also for what cannot be opened: reading it as a file then names the fault.</returns>
    public static ZipArchive? Open(string path)
    {
        Stream? stream = null;
        try
        {
            var source = new FileSource(path, JobControl.None);
            if (source.IsCompressed || !IsZip(source))
                return null;
            var archive = new ZipArchive(
                stream = source.Open(),
                ZipArchiveMode.Read,
                leaveOpen: false,
                new CodePageFallback(Encodings.Dos).Utf8
            );
            if (
                Files(archive).Any()
                && !archive.Entries.Any(entry =>
                    entry.FullName is "[Content_Types].xml" or "mimetype" or "xl/workbook.xml" or "xl/workbook.bin"
                )
            )
                return archive;
        }
        catch (Exception fault)
            when (fault
                    is IOException
                        or UnauthorizedAccessException
                        or InvalidDataException
                        or ConvStatException
                        or ArgumentException
                        or NotSupportedException
            )
        {
            // It is read as a file.
        }
        stream?.Dispose();
        return null;
    }

    /// <summary>An archive begins with a file, with the mark of one that was meant to span several disks, or with its end if it is empty.</summary>
    public static bool IsZip(FileSource source) =>
        source.Start
            is [(byte)'P', (byte)'K', 3, 4, ..]
                or [(byte)'P', (byte)'K', 5, 6, ..]
                or [(byte)'P', (byte)'K', _, _, (byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>Without folders, and what macOS and Windows add to them.</summary>
    public static IEnumerable<ZipArchiveEntry> Files(ZipArchive archive) =>
        archive.Entries.Where(entry =>
            entry.Name is not ("" or ".DS_Store" or "Thumbs.db" or "desktop.ini" or ['.', '_', ..])
            && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal)
        );
}

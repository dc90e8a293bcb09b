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
            if (source is not { IsCompressed: false, Start: [(byte)'P', (byte)'K', 3, 4, ..] })
                return null;
            var archive = new ZipArchive(stream = source.Open(), ZipArchiveMode.Read);
            if (
                Files(archive).Any()
                && !archive.Entries.Any(entry =>
                    entry.FullName is "[Content_Types].xml" or "mimetype"
                    || entry.FullName.StartsWith("xl/", StringComparison.Ordinal)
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

    /// <summary>Without folders, and what macOS adds.</summary>
    public static IEnumerable<ZipArchiveEntry> Files(ZipArchive archive) =>
        archive.Entries.Where(entry =>
            entry.Name is not ("" or ".DS_Store") && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal)
        );
}

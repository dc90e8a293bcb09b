using System.Text;
using System.Text.RegularExpressions;

namespace ConvStat.Data.Sources;

/// <summary>Writes a file whole or not at all.</summary>
internal static class WholeFile
{
    private const string DraftEnding = ".convstat.tmp",
        BackupEnding = ".convstat.old";

    public static void Check(string path, bool force)
    {
        if (Directory.Exists(path))
            throw new ConvStatException(
                ErrorId.FileUnwritable,
                $"'{path}' is a folder. Give the name of a file, such as report.html."
            );
        if (!Directory.Exists(Path.GetDirectoryName(path)))
            throw new ConvStatException(
                ErrorId.PathNotFound,
                $"The folder of '{path}' does not exist. Create it first."
            );
        if (File.Exists(path) && !force)
            throw new ConvStatException(
                ErrorId.FileExists,
                $"'{path}' already exists. Give -Force to replace it, or another name."
            );
    }

    /// <summary>Removes what a process that was killed left in a folder. Nothing else may be writing there.</summary>
    public static void RemoveDrafts(string folder)
    {
        // Systems differ in how they match a wildcard beside a dot, so the names are compared here.
        foreach (string file in Directory.GetFiles(folder))
        {
            if (file.EndsWith(BackupEnding, StringComparison.Ordinal))
                Recover(file);
            else if (file.EndsWith(DraftEnding, StringComparison.Ordinal))
                File.Delete(file);
        }
    }

    public static void Write(string path, string text, bool force) =>
        Write(
            path,
            stream =>
            {
                byte[] bytes = Encoding.UTF8.GetBytes(text);
                stream.Write(bytes, 0, bytes.Length);
            },
            force
        );

    /// <param name="replace">Stands in for <see cref="File.Replace(string, string, string)"/>, so that a test can make it fail.</param>
    public static void Write(
        string path,
        Action<Stream> write,
        bool force,
        Action<string, string, string>? replace = null
    )
    {
        Check(path, force);
        string? draft = null;
        try
        {
            string target = Resolved(path);
            if (Regex.IsMatch(target, "^/(dev/(?!shm/)|proc/|sys/)") || Directory.Exists(target))
                throw new IOException("It leads to something that is not a plain file.");
            draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}{DraftEnding}");
            using (var stream = Create(draft, target))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            // On Windows, Replace keeps the old file's permissions. .NET Framework cannot follow a link, but can copy through one.
            if (!force || !File.Exists(target))
                File.Move(draft, target);
            else if (File.GetAttributes(target).HasFlag(FileAttributes.ReparsePoint))
                File.Copy(draft, target, overwrite: true);
            else
                Replace(draft, target, replace ?? File.Replace);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new ConvStatException(
                ErrorId.FileUnwritable,
                $"'{path}' could not be written, and is as it was. {fault.Message} Check the folder's permissions and free space.",
                fault
            );
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    /// <summary>
    /// On Windows a replacement can fail after the target has been moved away (errors 1176 and 1177). With a backup name
    /// the old file always exists under one of the two names, and is put back.
    /// </summary>
    private static void Replace(string draft, string target, Action<string, string, string> replace)
    {
        string backup = $"{target}{BackupEnding}";
        try
        {
            replace(draft, target, backup);
        }
        finally
        {
            Recover(backup);
        }
    }

    /// <summary>Puts a backup in the place of a target that is gone, and otherwise removes it.</summary>
    private static void Recover(string backup)
    {
        string target = backup[..^BackupEnding.Length];
        if (File.Exists(target))
            File.Delete(backup);
        else if (File.Exists(backup))
            File.Move(backup, target);
    }

#if NET
    /// <summary>The file at the end of any symbolic links, so that they stay links.</summary>
    private static string Resolved(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    /// <summary>The draft has the old file's permissions before it has any content.</summary>
    private static FileStream Create(string draft, string target)
    {
        if (OperatingSystem.IsWindows() || !File.Exists(target))
            return new(draft, FileMode.CreateNew);
        var mode = File.GetUnixFileMode(target);
        var stream = new FileStream(
            draft,
            new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                UnixCreateMode = mode,
            }
        );

        // The mask of the process may have taken some away.
        File.SetUnixFileMode(stream.SafeFileHandle, mode);
        return stream;
    }
#else
    private static string Resolved(string path) => path;

    private static FileStream Create(string draft, string _) => new(draft, FileMode.CreateNew);
#endif
}

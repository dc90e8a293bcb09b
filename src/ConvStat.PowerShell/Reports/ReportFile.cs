namespace ConvStat.PowerShell.Reports;

/// <summary>Writes a file whole or not at all.</summary>
internal static class ReportFile
{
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

    public static void Write(string path, string text, bool force)
    {
        Check(path, force);
        string draft = Path.Combine(Path.GetDirectoryName(path)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            File.WriteAllBytes(draft, System.Text.Encoding.UTF8.GetBytes(text));
            if (force && File.Exists(path))
                File.Replace(draft, path, null);
            else
                File.Move(draft, path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(draft))
                File.Delete(draft);
            throw new ConvStatException(
                ErrorId.FileUnwritable,
                $"'{path}' could not be written, and is as it was. {fault.Message} Check the folder's permissions and free space.",
                fault
            );
        }
    }
}

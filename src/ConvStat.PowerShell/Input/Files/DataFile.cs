namespace ConvStat.PowerShell.Input.Files;

/// <summary>Tallies one file of any supported kind, whole or not at all.</summary>
internal static class DataFile
{
    /// <summary>Opens a file without locking out a program that is still writing or rotating it.</summary>
    private static FileStream Open(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            4096,
            FileOptions.SequentialScan
        );

    public static ConvStatException Malformed(string message, Exception? cause = null) =>
        new(ErrorId.MalformedFile, message, cause);

    public static Dataset Read(string path, RowOptions rows, FileFormat format, JobControl control)
    {
        if (Directory.Exists(path))
            throw new ConvStatException(
                ErrorId.FileUnreadable,
                "This is a folder. Name the files in it, with a wildcard such as *.csv."
            );
        try
        {
            using var file = Open(path);
            if (!file.CanSeek)
                throw new IOException("It is a stream, not a file. Pipe its rows to ConvertTo-DiscreteSample instead.");
            using var stream = new WatchedStream(file, control);
            var start = new byte[4096];
            Array.Resize(ref start, stream.Read(start, 0, start.Length));
            stream.Position = 0;
            if (Workbook.Recognizes(start))
                return Workbook.Read(stream, rows, format.WorksheetName).Checked();

            var text = new TextFile(stream, start, format.Encoding);
            var data = JsonLines.Recognizes(path, text.Preview)
                ? JsonLines.Read(text, rows, control)
                : DelimitedText.Read(text, rows, format.Delimiter);
            text.CheckNames(data);
            return data.Checked();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ConvStatException(
                ErrorId.FileUnreadable,
                $"The file cannot be read. {fault.Message} Check its permissions, and that no program has locked it.",
                fault
            );
        }
    }
}

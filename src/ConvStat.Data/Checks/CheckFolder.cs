using System.Diagnostics;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Checks;

/// <summary>The folder of a check, which one run at a time holds. The system lets go of it if that run is killed.</summary>
internal sealed class CheckFolder : IDisposable
{
    /// <summary>What the weekly script of version 1.1 kept.</summary>
    private const string EarlierName = "baseline.xml";

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private readonly string folder;
    private readonly FileStream held;

    public CheckFolder(string folder, JobControl control)
    {
        this.folder = folder;
        try
        {
            Directory.CreateDirectory(folder);
            held = Hold(Path.Combine(folder, ".lock"), control);
            WholeFile.RemoveDrafts(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            held?.Dispose();
            throw new ConvStatException(
                ErrorId.FileUnwritable,
                $"The folder '{folder}' cannot be used, and is as it was. {fault.Message} Check its permissions and free space, and that no other run of the check hangs.",
                fault
            );
        }
    }

    public string ReportPath => Path.Combine(folder, "report.html");

    public string BaselinePath => Path.Combine(folder, BaselineFile.Name);

    /// <param name="readClixml">Opens the baseline of version 1.1, which serves until there is one of today's format.</param>
    /// <returns>No baselines, and the file's name, where it cannot be read.</returns>
    public (List<Baseline>? Baselines, UntestedItem? Damage) Read(Func<string, Dataset> readClixml, JobControl control)
    {
        string earlier = Path.Combine(folder, EarlierName),
            path = !Exists(BaselinePath) && Exists(earlier) ? earlier : BaselinePath;
        try
        {
            return (
                !Exists(path) ? []
                : path == earlier ? readClixml(path).Groups.ConvertAll(Baseline.Of)
                : BaselineFile.Read(path, control),
                null
            );
        }
        catch (Exception exception) when (FileImporter.AsFault(exception) is { Id: not ErrorId.OutOfMemory } fault)
        {
            return (
                null,
                new(
                    path,
                    $"{fault.Message.Replace($"{path}: ", "")} Nothing was compared with a baseline, and the file was left in place. Restore it, or move it away to start new baselines."
                )
            );
        }

        static bool Exists(string path) => File.Exists(path) || Directory.Exists(path);
    }

    public void Dispose() => held.Dispose();

    private static FileStream Hold(string path, JobControl control)
    {
        for (var waited = Stopwatch.StartNew(); ; control.Token.WaitHandle.WaitOne(100))
        {
            control.Check();
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException fault) when (IsHeld(fault) && waited.Elapsed < LongestWait)
            {
                // Another run is under way.
            }
        }

        // A sharing violation on Windows, and EWOULDBLOCK on Linux and on macOS.
        static bool IsHeld(IOException fault) => (fault.HResult & 0xFFFF) is 32 or 11 or 35;
    }
}

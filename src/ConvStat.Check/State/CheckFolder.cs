using System.Diagnostics;
using System.Globalization;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Check.State;

/// <summary>The folder of a check, which one run at a time holds. The system lets go of it if that run is killed.</summary>
internal sealed class CheckFolder : IDisposable
{
    private const string StateName = "baseline.jsonl.gz";

    /// <summary>What the weekly script of version 1.1 kept.</summary>
    private const string EarlierName = "baseline.xml";

    /// <summary>The data of the groups that the last run found something in, so that they can be accepted without their logs.</summary>
    private const string PendingName = "pending.jsonl.gz";

    /// <summary>So many earlier sets of baselines are kept, each from before an -Accept.</summary>
    private const int MostPrevious = 10;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(10);

    private readonly string folder;
    private readonly FileStream? held;

    /// <param name="writes">False to leave the folder as it is, and not to make it.</param>
    public CheckFolder(string folder, bool writes, JobControl control)
    {
        this.folder = folder;
        if (!writes)
            return;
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

    public string BaselinePath => Path.Combine(folder, StateName);

    public string HistoryPath => Path.Combine(folder, CheckHistory.Name);

    public string StatusPath => Path.Combine(folder, StatusFile.Name);

    public string PendingPath => Path.Combine(folder, PendingName);

    public bool HasBaselines => Exists(BaselinePath) || Exists(Path.Combine(folder, EarlierName));

    /// <summary>Whether a run has left its traces here. Version 1.2 left only its report.</summary>
    public bool HasTraces =>
        Exists(StatusPath)
        || Exists(PendingPath)
        || Exists(Path.Combine(folder, "previous"))
        || (File.Exists(ReportPath) && File.ReadLines(ReportPath).Any(line => line.Contains(" by ConvStat ")));

    /// <summary>Makes the folder early, so that -Since can name it in the same pipeline. A failure shows when it is opened.</summary>
    public static bool TryCreate(string folder)
    {
        try
        {
            return Directory.CreateDirectory(folder).Exists;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>For each group, the times whose rows the check has judged.</summary>
    /// <returns>None where the baselines cannot be read. The check itself then says so.</returns>
    public static Dictionary<string, TimeRanges> Seen(string folder)
    {
        try
        {
            return StateFile
                .Read(Path.Combine(folder, StateName), JobControl.None)
                .ToDictionary(group => group.Label ?? "", group => group.Seen, Names.Comparer);
        }
        catch (Exception exception) when (FileImporter.AsFault(exception) is { Id: not ErrorId.OutOfMemory })
        {
            return [];
        }
    }

    /// <summary>Copies the baselines to the folder <c>previous</c>, before some of them are replaced.</summary>
    public void KeepPrevious(long now)
    {
        if (!File.Exists(BaselinePath))
            return;
        string previous = Path.Combine(folder, "previous"),
            time = UnixTime.ToDateTime(now).ToString("yyyyMMdd'T'HHmmssfff'Z'", CultureInfo.InvariantCulture);
        try
        {
            Directory.CreateDirectory(previous);
            WholeFile.RemoveDrafts(previous);
            using (var current = File.OpenRead(BaselinePath))
                WholeFile.Write(Path.Combine(previous, $"baseline-{time}.jsonl.gz"), current.CopyTo, force: true);
            foreach (
                string old in Directory
                    .GetFiles(previous, "baseline-*.jsonl.gz")
                    .OrderByDescending(path => path, StringComparer.Ordinal)
                    .Skip(MostPrevious)
            )
                File.Delete(old);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ConvStatException(
                ErrorId.FileUnwritable,
                $"No copy of the baselines could be kept in '{previous}', so none was replaced. {fault.Message}",
                fault
            );
        }
    }

    /// <param name="readClixml">Opens the baseline of version 1.1, which serves until there is one of today's format.</param>
    /// <returns>No baselines, and the file's name, where it cannot be read.</returns>
    public (List<GroupState>? Groups, UntestedItem? Damage) Read(Func<string, Dataset> readClixml, JobControl control)
    {
        string earlier = Path.Combine(folder, EarlierName),
            path = !Exists(BaselinePath) && Exists(earlier) ? earlier : BaselinePath;
        try
        {
            return (
                !Exists(path) ? []
                : path == earlier ? readClixml(path).Groups.ConvertAll(GroupState.Of)
                : StateFile.Read(path, control),
                null
            );
        }
        catch (Exception exception) when (FileImporter.AsFault(exception) is { Id: not ErrorId.OutOfMemory } fault)
        {
            return (
                null,
                new(
                    path,
                    $"{fault.Message.Replace($"{path}: ", "")} Nothing was compared with a baseline, and the file was left in place. Restore it, or move it away and give -Accept * to start new baselines."
                )
            );
        }
    }

    public void Dispose() => held?.Dispose();

    private static bool Exists(string path) => File.Exists(path) || Directory.Exists(path);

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

using ConvStat.Check.Judging;
using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats;
using ConvStat.Data.Sources;
using ConvStat.Methods;

namespace ConvStat.Check.Running;

/// <summary>
/// A check from its input to its files. Whatever goes wrong, it ends in a result: a script that exits with the code of a
/// result which never came would exit with 0.
/// </summary>
/// <param name="render">Gives the report of a result.</param>
/// <param name="readClixml">Opens the baseline of version 1.1.</param>
internal sealed class CheckJob(
    Func<ConvolutionCheckResult, JobControl, string> render,
    Func<string, Dataset> readClixml,
    JobControl control
)
{
    private readonly long now = UnixTime.Of(DateTime.UtcNow);
    private RunOutcome outcome = new([], Strict: false);
    private List<ConvolutionCheckGroup> rows = [];

    /// <summary>Null where the folder's path could not be read.</summary>
    public string? Path { get; set; }

    /// <summary>Null where a parameter could not be read.</summary>
    public CheckSettings? Settings { get; set; }

    public string? AcceptCommand { get; set; }

    /// <summary>False under -WhatIf.</summary>
    public bool Writes { get; set; }

    /// <summary>Whether there is no pipeline, so that -Accept means the data of the last run.</summary>
    public bool AcceptsLastRun { get; set; }

    /// <summary>The first fault that kept the check from running or from saving, if one did.</summary>
    public ConvStatException? Fault { get; private set; }

    public IEnumerable<string> Warnings =>
        RunWords
            .Warnings(outcome)
            .Concat(outcome.Trouble.Where(item => item.Reason != Fault?.Message).Select(item => item.ToString()));

    /// <summary>Runs a step, and takes a fault for trouble with something.</summary>
    public bool Try(string what, Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception exception) when (FileImporter.AsFault(exception) is { } fault)
        {
            (Fault, outcome) = (Fault ?? fault, outcome.With(new(what, fault.Message)));
            return false;
        }
    }

    /// <param name="input">Gives the data, or null where nothing arrived.</param>
    public ConvolutionCheckResult Finish(Func<Dataset?> input)
    {
        CheckFolder? folder = null;
        try
        {
            return Path is not null && Try(Path, () => folder = new(Path, Writes, control))
                ? RunIn(folder!, input)
                : Result(null);
        }
        finally
        {
            folder?.Dispose();
        }
    }

    private ConvolutionCheckResult RunIn(CheckFolder folder, Func<Dataset?> input)
    {
        var run = new CheckRun(folder, Settings ?? new("", null, new(MethodCatalog.Regularized)), readClixml, now);
        bool ran =
            Fault is null
            && Try("The input", () =>
                outcome = AcceptsLastRun
                    ? run.AcceptPending(control.Part(0, 0.85))
                    : run.Judge(input(), control.Part(0, 0.85))
            );
        rows = ran ? RunWords.Rows(outcome, run.History, now) : [];
        if (!Writes)
            return Result(null);
        Try(folder.BaselinePath, run.Start);

        // Accepting a few groups is no run over all of them, so the last run's report and status stay.
        if (AcceptsLastRun)
        {
            if (ran && Commit(run, folder))
                _ = Try(folder.PendingPath, run.SavePending) && Try(folder.HistoryPath, () => run.SaveHistory(outcome));
            return Result(null);
        }

        if (ran)
            _ = Try(folder.PendingPath, run.SavePending) & Try(folder.HistoryPath, () => run.SaveHistory(outcome));
        var (hasReport, hasStatus) = Tell(folder);
        if (ran && hasStatus && !Commit(run, folder))
            (hasReport, _) = Tell(folder);
        else if (ran && !hasStatus)
            Unsaved();
        return Result(hasReport ? folder.ReportPath : null);
    }

    /// <summary>Writes the report and then the status, which so tells of a report that could not be written.</summary>
    private (bool HasReport, bool HasStatus) Tell(CheckFolder folder)
    {
        bool hasReport = Try(folder.ReportPath, () =>
                WholeFile.Write(folder.ReportPath, render(Result(null), control.Part(0.85, 0.1)), force: true)
            ),
            hasStatus = Try(folder.StatusPath, () => StatusFile.Write(folder.StatusPath, Result(null), now));
        if (!hasStatus)
            StatusFile.Overwrite(folder.StatusPath, outcome.ExitCode, now);
        return (hasReport, hasStatus);
    }

    private bool Commit(CheckRun run, CheckFolder folder) =>
        Try(folder.BaselinePath, () => run.Commit(outcome, control.Part(0.95, 0.05))) || Unsaved();

    /// <summary>Takes back what was said about baselines that have not been saved after all.</summary>
    private bool Unsaved()
    {
        outcome = outcome with
        {
            Groups =
            [
                .. outcome.Groups.Select(group =>
                    group.Change < BaselineChange.New
                        ? group
                        : group with
                        {
                            Change = BaselineChange.None,
                            Remarks = [new(RemarkKind.Unjudged, "Its new baseline could not be saved.")],
                        }
                ),
            ],
            Forgotten = 0,
        };
        rows = RunWords.Rows(outcome, new(), now);
        return false;
    }

    private ConvolutionCheckResult Result(string? report)
    {
        var untested = new ValueList<UntestedItem>(outcome.NotTested);
        var results = outcome
            .Groups.SelectMany(group => group.Results)
            .Select(result => new ConvolutionTestResult(result.Data with { NotTested = untested }));
        return new(outcome.ExitCode, RunWords.Summary(outcome), rows, results, outcome.Contributions, untested, report)
        {
            AcceptCommand = AcceptCommand,
        };
    }
}

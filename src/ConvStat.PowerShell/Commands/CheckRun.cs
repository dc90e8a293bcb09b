using ConvStat.Check.Judging;
using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Hypotheses;
using ConvStat.PowerShell.Binding;
using ConvStat.Reports;

namespace ConvStat.PowerShell.Commands;

/// <summary>
/// A check from its input to its files. Whatever goes wrong, it ends in a result: a script that exits with the code of a
/// result which never came would exit with 0.
/// </summary>
internal sealed class CheckRun(JobControl control)
{
    private readonly long now = UnixTime.Of(DateTime.UtcNow);
    private PipedInput? piped;
    private CheckFindings findings = new(strict: false);
    private List<ConvolutionCheckGroup> rows = [];

    /// <summary>Null where the folder's path could not be read.</summary>
    public string? Path { get; set; }

    /// <summary>Null where a parameter could not be read.</summary>
    public CheckSettings? Settings { get; set; }

    public ReportOptions Report { get; set; } = new("", null);

    public string? AcceptCommand { get; set; }

    /// <summary>False under -WhatIf.</summary>
    public bool Writes { get; set; }

    /// <summary>Whether there is no pipeline, so that -Accept means the data of the last run.</summary>
    public bool AcceptsLastRun { get; set; }

    /// <summary>The first fault that kept the check from running or from saving, if one did.</summary>
    public ConvStatException? Fault { get; private set; }

    /// <summary>The warnings of the run. One that several groups share is given once.</summary>
    public IEnumerable<string> Warnings =>
        [
            .. findings.Warnings,
            .. findings.Trouble.Where(item => item.Reason != Fault?.Message).Select(item => item.ToString()),
            .. from check in findings.Groups
            from warning in check.Warnings.Concat(check.Results.SelectMany(result => result.Warnings))
            group check.Label by warning into same
            let names = TextFormat.List(same.OfType<string>().Distinct(), 3)
            select names.Length == 0 ? same.Key : $"{names}: {same.Key}",
        ];

    /// <summary>Runs a step, and takes a fault for trouble with something. The input is then let go of, since it may fill the memory.</summary>
    public bool Try(string what, Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { } fault)
        {
            (piped, Fault) = (null, Fault ?? fault);
            findings.Trouble.Add(new(what, fault.Message));
            return false;
        }
    }

    public void Add(object? input)
    {
        control.Check();
        if (Fault is null)
            Try("The input", () => (piped ??= new(RowsToRead(), control)).Add(input));
    }

    /// <summary>Naming the variables makes a bad value in one of them an error, where its column would be left out.</summary>
    private RowOptions RowsToRead() =>
        new()
        {
            Unit = Report.Unit,
            Wanted = [.. FormulaParser.PossibleNames([Settings!.Total, .. Settings.Stages ?? []])],
        };

    public ConvolutionCheckResult Finish()
    {
        CheckFolder? folder = null;
        try
        {
            return Path is not null && Try(Path, () => folder = new(Path, Writes, control))
                ? RunIn(folder!)
                : Result(null);
        }
        finally
        {
            folder?.Dispose();
        }
    }

    private ConvolutionCheckResult RunIn(CheckFolder folder)
    {
        var check = Settings is null ? null : new FolderCheck(folder, Settings, ReadClixml);
        var part = control.Part(0, 0.85);
        bool ran =
            Fault is null
            && Try("The input", () =>
                findings = AcceptsLastRun
                    ? check!.AcceptPending(part)
                    : check!.Run(piped?.HasAny == true ? piped.Finish() : null, part)
            );
        piped = null;
        if (
            ran
            && Writes
            && !Try(folder.BaselinePath, () => check!.SaveBaselines(findings, now, control.Part(0.85, 0.05)))
        )
            Unsaved();
        rows = ran ? GroupRows.Of(findings, check!.History, now) : [];
        if (!Writes)
            return Result(null);
        if (ran)
            Try(folder.HistoryPath, () => check!.SaveHistory(findings));

        // Accepting a few groups is no run over all of them, so the last run's report and status stay.
        if (AcceptsLastRun)
            return Result(null);
        bool isWritten = Try(folder.ReportPath, () =>
            WholeFile.Write(
                folder.ReportPath,
                Reports.Report.Render([Result(null)], Report, control.Part(0.9, 0.1)),
                force: true
            )
        );
        Try(folder.StatusPath, () => StatusFile.Write(folder.StatusPath, Result(null), now));
        return Result(isWritten ? folder.ReportPath : null);
    }

    private void Unsaved()
    {
        foreach (var group in findings.Groups.Where(group => group.HasNewBaseline))
        {
            group.HasNewBaseline = false;
            group.Notes.Clear();
            group.Reasons.Add("Its new baseline could not be saved.");
        }

        findings.Forgotten = 0;
    }

    private ConvolutionCheckResult Result(string? report)
    {
        var untested = new ValueList<UntestedItem>(findings.NotTested);
        var results = findings.Results.Select(result => new ConvolutionTestResult(
            result.Data with
            {
                NotTested = untested,
            }
        ));
        return new(findings.ExitCode, findings.Summary, rows, results, findings.Contributions, untested, report)
        {
            AcceptCommand = AcceptCommand,
        };
    }

    private Dataset ReadClixml(string file)
    {
        var input = new PipedInput(new(), control);
        input.Add(StoredFiles.ReadClixml(file));
        return input.Finish();
    }
}

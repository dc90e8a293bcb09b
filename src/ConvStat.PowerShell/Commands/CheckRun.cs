using System.Management.Automation;
using ConvStat.Data.Checks;
using ConvStat.Data.Datasets;
using ConvStat.Data.Sources;
using ConvStat.PowerShell.Binding;
using ConvStat.PowerShell.Reports;
using ConvStat.Results;
using ConvStat.Verdicts;

namespace ConvStat.PowerShell.Commands;

/// <summary>
/// A check from its input to its files. Whatever goes wrong, it ends in a result: a script that exits with the code of a
/// result which never came would exit with 0.
/// </summary>
internal sealed class CheckRun(string path, CheckSettings settings, ReportOptions report, JobControl control)
{
    private readonly Dictionary<string, WildcardPattern> patterns = settings
        .Accept.Distinct()
        .ToDictionary(text => text, Pattern);
    private PipedInput? piped = new(new(), control);
    private ConvStatException? fault;

    public void Add(object? input) =>
        Try(() =>
        {
            control.Check();
            piped?.Add(input);
        });

    /// <returns>With the result, the fault that kept the check from running or from saving, if one did.</returns>
    public (ConvolutionCheckResult Result, List<string> Warnings, ConvStatException? Fault) Finish()
    {
        var findings = new CheckFindings(settings.Strict);
        string? written = null;
        CheckFolder? folder = null;
        try
        {
            if (Try(() => folder = new(path, control)) is { } unusable)
                findings.Trouble.Add(new(path, unusable.Message));
            else
                (findings, written) = RunIn(folder!);
        }
        finally
        {
            folder?.Dispose();
        }
        var untested = new ValueList<UntestedItem>(findings.NotTested);
        var results = findings.Results.Select(result => new ConvolutionTestResult(
            result.Data with
            {
                NotTested = untested,
            }
        ));
        List<string> warnings =
        [
            .. findings.Warnings,
            .. findings.Trouble.Where(item => item.Reason != fault?.Message).Select(item => item.ToString()),
            .. from result in findings.Results
            from warning in result.Warnings
            group result.Group by warning into same
            let names = TextFormat.List(same.OfType<string>().Distinct(), 3)
            select names.Length == 0 ? same.Key : $"{names}: {same.Key}",
        ];
        return (
            new(findings.ExitCode, findings.Summary, results, findings.Contributions, untested, written),
            warnings,
            fault
        );
    }

    private static WildcardPattern Pattern(string text) =>
        new(text, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant);

    private (CheckFindings, string?) RunIn(CheckFolder folder)
    {
        CheckFindings? findings = null;
        bool mayWrite = false;
        if (fault is null)
            Try(() =>
            {
                var data = piped!.HasAny ? piped.Finish() : null;
                var (baselines, damage) = folder.Read(ReadClixml, control.Part(0, 0.1));
                findings = FleetCheck.Run(data, settings, baselines, Matches, control.Part(0.1, 0.75));
                findings.Trouble.InsertRange(0, damage is null ? [] : [damage]);
                findings.Warnings.AddRange(data?.Warnings ?? []);
                mayWrite =
                    damage is null
                    && (
                        findings.Forgotten > 0
                        || (data is not null && findings.Groups.Exists(group => group.Baseline is not null))
                    );
            });
        piped = null;
        if (findings is null)
            (findings = new(settings.Strict)).Trouble.Add(new("The input", fault!.Message));
        if (
            mayWrite
            && Try(() =>
                BaselineFile.Write(
                    folder.BaselinePath,
                    [.. findings.Groups.Select(group => group.Baseline).OfType<Baseline>()],
                    control.Part(0.85, 0.05)
                )
            )
                is { } unsaved
        )
        {
            findings.Trouble.Add(new(folder.BaselinePath, unsaved.Message));
            findings.Groups.ForEach(group => group.HasNewBaseline = false);
            findings.Forgotten = 0;
        }

        if (Try(() => WholeFile.Write(folder.ReportPath, Render(findings), force: true)) is not { } unwritten)
            return (findings, folder.ReportPath);
        findings.Trouble.Add(new(folder.ReportPath, unwritten.Message));
        return (findings, null);
    }

    private string Render(CheckFindings findings)
    {
        var acceptable = findings.Groups.Where(group =>
            group.AwaitsAcceptance
            || group.Results.Exists(result =>
                result.Data.Question == Question.Baseline && Standings.Of(result.Data) <= Standing.Lower
            )
        );
        var options = report with
        {
            Check = new(
                findings.Summary,
                findings.NotTested,
                acceptable.ToDictionary(group => group.Name, AcceptCommand, Names.Comparer)
            ),
        };
        return Report.Render([.. findings.Results, .. findings.Contributions], options, control.Part(0.9, 0.1));
    }

    private string AcceptCommand(GroupCheck group) =>
        $"$samples | Invoke-ConvolutionCheck {TextFormat.Argument(path)} -Total {TextFormat.Argument(settings.Total)}"
        + (settings.Stages is null ? "" : $" -Stage {string.Join(", ", settings.Stages.Select(TextFormat.Argument))}")
        + (settings.Options.Within is { } within ? $" -Within {TextFormat.Argument(within.ToString())}" : "")
        + (settings.Options.Tolerance is { } tolerance ? $" -Tolerance {TextFormat.Of(tolerance)}" : "")
        + $" -Accept {TextFormat.Argument(group.Label is null ? "*" : WildcardPattern.Escape(group.Label))}";

    /// <summary>A label may itself hold a bracket, and then need not be a valid pattern.</summary>
    private bool Matches(string pattern, string label)
    {
        try
        {
            lock (patterns)
                return Names.Same(pattern, label) || patterns[pattern].IsMatch(label);
        }
        catch (WildcardPatternException)
        {
            return false;
        }
    }

    private Dataset ReadClixml(string file)
    {
        var input = new PipedInput(new(), control);
        input.Add(StoredFiles.ReadClixml(file));
        return input.Finish();
    }

    /// <summary>Runs a step. After a fault, the input is let go of, since it may be what filled the memory.</summary>
    private ConvStatException? Try(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception exception) when (exception is ConvStatException or OutOfMemoryException or OverflowException)
        {
            piped = null;
            var found = ConvStatException.From(exception);
            fault ??= found;
            return found;
        }
    }
}

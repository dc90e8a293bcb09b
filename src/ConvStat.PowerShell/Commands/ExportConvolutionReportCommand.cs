using System.Management.Automation;
using System.Text.RegularExpressions;
using ConvStat.Data.Sources;
using ConvStat.PowerShell.Binding;
using ConvStat.Reports;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsData.Export, "ConvolutionReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportConvolutionReportCommand : ConvStatCmdlet
{
    private readonly List<object> results = [];
    private string file = "";

    [Parameter(Position = 0, Mandatory = true), Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string Title { get; set; } = "ConvStat report";

    [Parameter, ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    [Parameter, ValidateSet("Html", "Markdown", "JUnit")]
    public string? As { get; set; }

    /// <summary>Whether the file is a GitHub job's summary. That takes Markdown, and other commands write to it too.</summary>
    private bool IsJobSummary =>
        Environment.GetEnvironmentVariable("GITHUB_STEP_SUMMARY") is { Length: > 0 } summary
        && file == System.IO.Path.GetFullPath(summary);

    private protected override void Begin()
    {
        // A path that cannot be written is refused now, before a long pipeline has run for nothing.
        file = Paths.Literal(this, Path);
        WholeFile.Check(file, Force || IsJobSummary);
        if (
            As is null
            && Regex.Match(file, @"\.(pdf|docx?|xlsx?|pptx?|csv|json|txt|png|jpe?g|svg)\z", RegexOptions.IgnoreCase)
                is { Success: true, Value: var ending }
        )
            Warn([
                $"The report is an HTML page, which a program for {ending} files will not open. End its name in .html; a browser can print it to PDF.",
            ]);
    }

    private protected override void Process() => results.AddRange(StoredResults.Read(InputObject));

    private protected override void End()
    {
        if (results.Count == 0)
            throw new ConvStatException(
                ErrorId.NoData,
                "There are no results to report, so no file was written. Pipe in check, test, contribution, rank or power results."
            );
        if (!ShouldProcess(file, "Write report"))
            return;
        Status = "Drawing";
        string text = (As ?? (IsJobSummary ? ".md" : System.IO.Path.GetExtension(file))).ToUpperInvariant() switch
        {
            ".MD" or "MARKDOWN" => PlainReports.Markdown(results, Title),
            ".XML" or "JUNIT" => PlainReports.JUnit(results, Title),
            _ => Report.Render(results, new(Title, Unit), Control),
        };
        WholeFile.Write(
            file,
            IsJobSummary && !Force && File.Exists(file) ? $"{File.ReadAllText(file)}\n{text}" : text,
            Force || IsJobSummary
        );
        if (PassThru)
            WriteObject(new FileInfo(file));
    }
}

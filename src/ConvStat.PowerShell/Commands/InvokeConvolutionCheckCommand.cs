using System.Management.Automation;
using ConvStat.Data.Values;
using ConvStat.Methods;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ConvolutionCheck")]
[OutputType(typeof(ConvolutionCheckResult))]
public sealed class InvokeConvolutionCheckCommand : ConvStatCmdlet
{
    private CheckRun? run;

    [Parameter(Position = 0, Mandatory = true), Alias("LiteralPath")]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipeline = true), AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string Total { get; set; } = nameof(Total);

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Stage { get; set; }

    [Parameter, ValidateNotNull]
    public object[]? Within { get; set; }

    [Parameter, PlainShare]
    public double Tolerance { get; set; }

    [Parameter]
    public double Alpha { get; set; } = 0.05;

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards]
    public string[]? Accept { get; set; }

    [Parameter]
    public SwitchParameter Strict { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string Title { get; set; } = "ConvStat check";

    [Parameter, ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    private protected override void Begin()
    {
        if (Within is not null && IsGiven(nameof(Tolerance)))
            throw ErrorRecords.InvalidParameter(
                "-Within and -Tolerance ask different questions. Leave -Tolerance out."
            );
        var options = new TestOptions(MethodCatalog.Regularized)
        {
            Within = Within is null ? null : AllowanceText.Read(DurationLiterals.Restore(Within, MyInvocation), Unit),
            Tolerance = IsGiven(nameof(Tolerance)) ? Arguments.Tolerance(Tolerance) : null,
            Alpha = ReadAlpha(Alpha),
        };
        run = new(
            Paths.Literal(this, Path),
            new(Total, Stage, options) { Accept = Accept ?? [], Strict = Strict },
            new(Title, Unit),
            Control
        );
    }

    private protected override void Process() => run!.Add(InputObject);

    private protected override void End()
    {
        Status = "Checking";
        var (result, warnings, fault) = run!.Finish();
        Warn(warnings);

        // A job that keeps the result, to exit with its code, still leaves a line in its log.
        WriteInformation(new HostInformationMessage { Message = result.Summary }, ["PSHOST"]);
        WriteObject(result);
        if (fault is not null)
            WriteError(ErrorRecords.From(fault, Path));
    }
}

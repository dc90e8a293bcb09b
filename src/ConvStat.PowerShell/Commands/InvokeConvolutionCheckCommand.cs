using System.Collections.Concurrent;
using System.Management.Automation;
using ConvStat.Check.Judging;
using ConvStat.Check.Running;
using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.PowerShell.Binding;
using ConvStat.Reports;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ConvolutionCheck")]
[OutputType(typeof(ConvolutionCheckResult))]
public sealed class InvokeConvolutionCheckCommand : ConvStatCmdlet
{
    /// <summary>The parameters that the report's command to accept a group repeats.</summary>
    private static readonly string[] Repeated =
    [
        nameof(Total),
        nameof(Stage),
        nameof(Within),
        nameof(Tolerance),
        nameof(Alpha),
        nameof(Strict),
        nameof(Title),
        nameof(Unit),
        nameof(Learn),
        nameof(Exclude),
        nameof(Direction),
        nameof(Percentile),
        nameof(Failure),
    ];

    private readonly ConcurrentDictionary<string, WildcardPattern> patterns = new();
    private PipedInput? piped;

    [Parameter(Position = 0, Mandatory = true), Alias("LiteralPath", "P", "L")]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipeline = true), AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string Total { get; set; } = nameof(Total);

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Stage { get; set; }

    [Parameter, ValidateNotNull, Alias("W", "Wi")]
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

    [Parameter, ValidateNotNullOrEmpty]
    public object? Learn { get; set; }

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards]
    public string[]? Exclude { get; set; }

    [Parameter, ValidateSet("Higher", "Lower")]
    public string Direction { get; set; } = "Higher";

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? Percentile { get; set; }

    /// <summary>
    /// The common parameter of this name has the alias -wi, which scripts already use for -Within. So this one is our own.
    /// </summary>
    [Parameter]
    public SwitchParameter WhatIf { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Failure { get; set; }

    [Parameter]
    public SwitchParameter RequireBaseline { get; set; }

    private CheckJob Run =>
        field ??= new((result, part) => Report.Render([result], new(Title, Unit), part), ReadClixml, Control);

    private protected override void Begin()
    {
        Run.AcceptsLastRun = Accept is not null && !MyInvocation.ExpectingInput && !IsGiven(nameof(InputObject));
        Run.Try("The folder", () =>
        {
            Run.Path = Paths.Literal(this, Path);
            Run.Writes = !(
                IsGiven(nameof(WhatIf))
                    ? WhatIf.IsPresent
                    : LanguagePrimitives.IsTrue(GetVariableValue("WhatIfPreference"))
            );
            if (Run.Writes)
                CheckFolder.TryCreate(Run.Path);
            else
                Tell($"What if: The check runs, and writes nothing to \"{Run.Path}\".");
        });
        Run.Try("The parameters", () => Run.Settings = ReadSettings());
        Run.AcceptCommand = string.Join(
            " ",
            [
                MyInvocation.MyCommand.Name,
                TextFormat.Argument(Run.Path ?? Path),
                .. Repeated.Where(IsGiven).Select(AsTyped),
            ]
        );
    }

    private protected override void Process()
    {
        Control.Check();

        // After a fault the input is let go of, since it may fill the memory.
        if (
            Run.Fault is not null
            || !Run.Try("The input", () => (piped ??= new(RowsToRead(), Control)).Add(InputObject))
        )
            piped = null;
    }

    private protected override void End()
    {
        Status = "Checking";
        var result = Run.Finish(() => piped?.HasAny == true ? piped.Finish() : null);
        Warn(Run.Warnings);

        // A job that keeps the result, to exit with its code, still leaves a line in its log.
        Tell(result.Summary);
        WriteObject(result);
        if (Run.Fault is not null)
            WriteError(ErrorRecords.From(Run.Fault, Path));
    }

    /// <summary>Naming the variables makes a bad value in one of them an error, where its column would be left out.</summary>
    private RowOptions RowsToRead() =>
        new() { Unit = Unit, Wanted = [.. FormulaParser.PossibleNames([Total, Failure ?? Total, .. Stage ?? []])] };

    private Dataset ReadClixml(string file)
    {
        var input = new PipedInput(new(), Control);
        input.Add(StoredFiles.ReadClixml(file));
        return input.Finish();
    }

    private CheckSettings ReadSettings()
    {
        if (Within is not null && IsGiven(nameof(Tolerance)))
            throw ErrorRecords.InvalidParameter(
                "-Within and -Tolerance ask different questions. Leave -Tolerance out."
            );
        var options = new TestOptions(MethodCatalog.Regularized)
        {
            Within = Within is null ? null : AllowanceText.Read(DurationLiterals.Restore(Within, MyInvocation)),
            Tolerance = IsGiven(nameof(Tolerance)) ? Arguments.Tolerance(Tolerance) : null,
            Alpha = ReadAlpha(Alpha),
            Percents = Arguments.Percents(Percentile, allowsEnds: false, Warn),
        };
        return new(Total, Stage, options)
        {
            Accept = Accept ?? [],
            Exclude = Exclude ?? [],
            Matches = Matches,
            Strict = Strict,
            Failure = Failure,
            RequiresBaseline = RequireBaseline,
            Worse = Arguments.Choices<Direction>([Direction])[0],
            Learn = Learn is null
                ? 0
                : PeriodArguments.Length(DurationLiterals.Restore([Learn], MyInvocation)[0])
                    ?? throw ErrorRecords.InvalidParameter(
                        $"-Learn is {TextFormat.Quote(PSValues.Label(Learn))}. Give a length of time, such as 7d or 36h."
                    ),
        };
    }

    /// <summary>A parameter as text that binds the same when it is pasted.</summary>
    private string AsTyped(string name) =>
        DurationLiterals.Restore(PSValues.ItemsOrSelf(MyInvocation.BoundParameters[name]), MyInvocation) switch
        {
            [SwitchParameter isOn] => $"-{name}{(isOn ? "" : ":$false")}",
            [decimal days] when name == nameof(Learn) => $"-{name} {TextFormat.Of(days)}d",
            var items =>
                $"-{name} {string.Join(", ", items.Select(item => item is double ? TextFormat.Of(item) : TextFormat.Argument(TextFormat.Of(item))))}",
        };

    /// <summary>A label may itself hold a bracket, and then need not be a valid pattern.</summary>
    private bool Matches(string pattern, string label)
    {
        try
        {
            var wildcard = patterns.GetOrAdd(pattern, text =>
                new(text, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant)
            );
            lock (wildcard)
                return Names.Same(pattern, label) || wildcard.IsMatch(label);
        }
        catch (WildcardPatternException)
        {
            return false;
        }
    }
}

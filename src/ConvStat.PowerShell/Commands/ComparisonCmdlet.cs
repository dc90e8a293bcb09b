using System.Management.Automation;
using ConvStat.Data.Values;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>What Fit and Equality share: the ways to say which differences matter.</summary>
public abstract class ComparisonCmdlet : TestCmdlet
{
    private protected ComparisonCmdlet() { }

    [Parameter, ValidateSet("Hour", "Day", "Week", "Month"), Alias("P", "Pe", "Per")]
    public override string? Period { get; set; }

    [Parameter, ValidateNotNullOrEmpty, Alias("Co"), ArgumentCompleter(typeof(ColumnCompleter))]
    public override string? CountProperty { get; set; }

    [Parameter, PlainShare]
    public double Tolerance { get; set; }

    [Parameter, ValidateNotNull, Alias("W")]
    public object[]? Within { get; set; }

    [Parameter]
    public SwitchParameter Correlated { get; set; }

    [Parameter, ValidateSet("Higher", "Lower")]
    public string? Direction { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? Percentile { get; set; }

    [Parameter, Alias("U", "Un")]
    public SwitchParameter Unordered { get; set; }

    [Parameter]
    public SwitchParameter Strict { get; set; }

    private protected override bool NeedsEquivalence => Strict;

    private protected void ReadMethods()
    {
        var options = new TestOptions(MethodCatalog.Regularized)
        {
            Tolerance = IsGiven(nameof(Tolerance)) ? Arguments.Tolerance(Tolerance) : null,
            Within = Within is null ? null : AllowanceText.Read(DurationLiterals.Restore(Within, MyInvocation)),
            Correlated = Correlated,
            Direction = Direction is null ? null : Arguments.Choices<Direction>([Direction])[0],
            Percents = Arguments.Percents(Percentile, allowsEnds: false, Warn),
            Unordered = Unordered,
        };
        string? allowance =
            Within is not null ? nameof(Within)
            : Correlated ? nameof(Correlated)
            : null;
        if (allowance is not null && options.Tolerance is not null)
            throw ErrorRecords.InvalidParameter(
                $"-{allowance} and -Tolerance ask different questions. Leave -Tolerance out, and give the allowance as -Within 2 or -Within 10%."
            );
        if (Strict && (!Quiet || (Within is null && options.Tolerance is null)))
            throw ErrorRecords.InvalidParameter(
                "-Strict makes -Quiet give $true only for Equivalent, so it needs -Quiet, and -Within or -Tolerance. Give them as in -Within 10% -Quiet -Strict."
            );
        ReadMethods(options);
        foreach (var method in Methods.Select(each => each.Method).Where(method => !method.HasTolerance))
        {
            string[] refused =
                method == MethodCatalog.Mean
                    ? [nameof(Tolerance), nameof(Correlated), nameof(Unordered)]
                    : [nameof(Tolerance), nameof(Correlated), nameof(Within), nameof(Direction)];
            if (
                Array.Find(refused, name =>
                    IsGiven(name) && MyInvocation.BoundParameters[name] is not SwitchParameter { IsPresent: false }
                ) is
                { } name
            )
                throw ErrorRecords.InvalidParameter(
                    $"-{name} belongs to the default method, Regularized, and not to {method}. Leave out -Method and -Rank, or -{name}."
                );
        }
    }
}

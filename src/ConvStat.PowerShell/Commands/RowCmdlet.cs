using System.Globalization;
using System.Management.Automation;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>The parameters of every cmdlet that reads rows.</summary>
public abstract class RowCmdlet : ConvStatCmdlet
{
    private protected RowCmdlet() { }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? NameProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? ValueProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public virtual string? CountProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? GroupBy { get; set; }

    [Parameter, ValidateNotNullOrEmpty, Alias("T", "Ti", "Tim", "Time"), ArgumentCompleter(typeof(ColumnCompleter))]
    public string? TimeProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object? TimeZone { get; set; }

    [Parameter, ValidateSet("Hour", "Day", "Week", "Month")]
    public virtual string? Period { get; set; }

    [Parameter]
    public SwitchParameter InOrder { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? ClusterBy { get; set; }

    [Parameter, ValidateNotNull]
    public object[]? MissingValue { get; set; }

    [Parameter, ValidateNotNull, AllowEmptyString]
    public object[]? ZeroValue { get; set; }

    [Parameter, DurationLiterals]
    public decimal RoundTo
    {
        get;
        set => (field, RoundsToDuration) = (value, DurationLiterals.TookDuration);
    }

    [Parameter, ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Where { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object? Since { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object? Until { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    [Parameter, ValidateSet("Cumulative", "UpperEdge", "LowerEdge")]
    public string? Buckets { get; set; }

    internal CancellationToken Token => Control.Token;

    internal bool RoundsToDuration { get; private set; }
}

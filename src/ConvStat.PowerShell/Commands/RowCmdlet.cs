using System.Globalization;
using System.Management.Automation;

namespace ConvStat.PowerShell.Commands;

/// <summary>The row parameters of the cmdlets that make samples.</summary>
public abstract class RowCmdlet : ConvStatCmdlet, IRowParameters
{
    private protected RowCmdlet() { }

    [Parameter, ValidateNotNullOrEmpty]
    public virtual string? NameProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public virtual string? ValueProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public virtual string? CountProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public virtual string[]? GroupBy { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public virtual string? TimeProperty { get; set; }

    [Parameter, ValidateSet("Hour", "Day", "Week", "Month")]
    public virtual string? Period { get; set; }

    [Parameter]
    public virtual SwitchParameter InOrder { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public virtual string? ClusterBy { get; set; }

    [Parameter, ValidateNotNull]
    public object[]? MissingValue { get; set; }

    [Parameter]
    public decimal RoundTo { get; set; }

    [Parameter, ValidateNotNull]
    public CultureInfo? Culture { get; set; }
}

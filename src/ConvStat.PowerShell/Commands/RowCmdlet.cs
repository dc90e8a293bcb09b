using System.Globalization;
using System.Management.Automation;
using ConvStat.PowerShell.Input;

namespace ConvStat.PowerShell.Commands;

/// <summary>A cmdlet with the row parameters.</summary>
public abstract class RowCmdlet : ConvStatCmdlet
{
    private protected RowCmdlet() { }

    [Parameter, ValidateNotNullOrEmpty]
    public string? NameProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? ValueProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? CountProperty { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? GroupBy { get; set; }

    [Parameter]
    public decimal RoundTo { get; set; }

    [Parameter, ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    /// <param name="properties">The variables that must exist and are the only ones tallied, if any were named.</param>
    private protected RowOptions ReadRowOptions(bool joint, string[]? properties = null)
    {
        if (NameProperty is not null && ValueProperty is null)
            throw ErrorRecords.InvalidParameter(
                "-NameProperty needs -ValueProperty, which names the column that holds the observations."
            );
        if (NameProperty is not null && joint)
            throw DataGroup.NeedsTuples();
        var options = new RowOptions
        {
            NameProperty = Clean(NameProperty),
            ValueProperty = Clean(ValueProperty),
            CountProperty = Clean(CountProperty),
            GroupBy = [.. (GroupBy ?? []).Select(Names.Clean)],
            RoundTo = Arguments.Positive(IsGiven(nameof(RoundTo)) ? RoundTo : null, nameof(RoundTo)),
            Culture = Culture,
            Joint = joint,
            Wanted = properties?.Select(Names.Clean).ToList(),
            RequiresWanted = properties is not null,
        };
        if (
            options.Required.GroupBy(name => name, Names.Comparer).FirstOrDefault(same => same.Count() > 1) is { } twice
        )
            throw ErrorRecords.InvalidParameter(
                $"The column {TextFormat.Quote(twice.Key)} is named twice. Give each column one role."
            );
        return options;

        static string? Clean(string? name) => name is null ? null : Names.Clean(name);
    }

    /// <summary>Refuses the parameters that name columns, where the input is not rows.</summary>
    private protected void CheckNoColumns(string parameter)
    {
        if (
            Array.Find(
                [nameof(NameProperty), nameof(ValueProperty), nameof(CountProperty), nameof(GroupBy)],
                IsGiven
            ) is
            { } given
        )
            throw ErrorRecords.InvalidParameter(
                $"-{given} applies to rows, and -{parameter} holds none. Pipe the rows in, or leave -{given} out."
            );
    }
}

using System.Management.Automation;
using ConvStat.Data.Values;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.PowerShell.Binding;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.Find, "ChangePoint", DefaultParameterSetName = ByName)]
[OutputType(typeof(ChangePoint))]
public sealed class FindChangePointCommand : DataCmdlet
{
    private TestOptions options = new(MethodCatalog.Regularized);

    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Sum { get; set; }

    [Parameter, ValidateNotNull]
    public object[]? Within { get; set; }

    [Parameter, ValidateSet("Higher", "Lower")]
    public string? Direction { get; set; }

    [Parameter]
    public double Alpha { get; set; } = 0.05;

    private protected override void Begin()
    {
        options = options with
        {
            Within = AllowanceText.Read(Within is null ? ["5%"] : DurationLiterals.Restore(Within, MyInvocation)),
            Direction = Direction is null ? null : Arguments.Choices<Direction>([Direction])[0],
            Alpha = ReadAlpha(Alpha),
        };
        BeginInput([Sum]);
    }

    private protected override void End()
    {
        var (groups, unchanged) = (Input.ReadSides(), 0);
        ForEachGroup(
            groups,
            (group, control) =>
                group.Bind()[0] is var side && Sum is null && side.Variables.Count > 1
                    ? throw ErrorRecords.InvalidParameter(
                        $"The data have several variables: {TextFormat.List(side.Variables.Select(variable => variable.Name))}. Name the one to follow, or a sum of them, as the first argument."
                    )
                    : (
                        Changes: ChangePointSearch.Run(
                            side,
                            options with
                            {
                                Group = group.Group,
                                Control = control,
                            },
                            groups.Count
                        ),
                        Warning: DataWarnings.ForDurationWithoutUnit(options.Within, side.Unit)
                    ),
            found =>
            {
                Warn(found.Warning);
                unchanged += found.Changes.Count == 0 ? 1 : 0;
                WriteObject(found.Changes, enumerateCollection: true);
            }
        );
        if (unchanged > 0)
            Tell(
                $"No change beyond {options.Within} was found in {TextFormat.Count(unchanged)} of {TextFormat.Counted(groups.Count, "group")}."
            );
    }
}

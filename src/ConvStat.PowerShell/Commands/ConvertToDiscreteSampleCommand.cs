using System.Management.Automation;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsData.ConvertTo, "DiscreteSample", DefaultParameterSetName = Observations)]
[OutputType(typeof(DiscreteSample), typeof(JointSample))]
public sealed class ConvertToDiscreteSampleCommand : RowCmdlet
{
    private const string Observations = "Observations";

    private DatasetBuilder? builder;
    private ObjectReader? reader;

    [Parameter(ParameterSetName = Observations, Position = 0, ValueFromPipeline = true), AllowNull, Alias("I", "In")]
    public PSObject? InputObject { get; set; }

    [
        Parameter(ParameterSetName = Observations),
        ValidateNotNullOrEmpty,
        SupportsWildcards,
        Alias("P"),
        ArgumentCompleter(typeof(ColumnCompleter))
    ]
    public string[]? Property { get; set; }

    [Parameter(ParameterSetName = Observations)]
    public SwitchParameter Joint { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    [Parameter(ParameterSetName = nameof(Count), Mandatory = true)]
    public object[]? Count { get; set; }

    [Parameter(ParameterSetName = nameof(Count))]
    public decimal Start { get; set; }

    [Parameter(ParameterSetName = nameof(Count))]
    public decimal Step { get; set; } = 1;

    private protected override void Begin()
    {
        if (MyInvocation.ExpectingInput && IsGiven(nameof(InputObject)))
            throw ErrorRecords.InvalidParameter(
                $"{TextFormat.Quote(PSValues.Label(InputObject))} was taken for the input, which is piped. To name columns, give them as -Property."
            );
        if (Count is not null)
            RowParameters.CheckNoColumns(this, nameof(Count), nameof(InOrder));
        builder = new(
            RowParameters.Read(this, Joint, Property) with
            {
                Name = Name is null ? null : Names.Clean(Name),
            }
        );
        if (Count is null)
            reader = new(builder, Control);
    }

    private protected override void Process() => reader?.Add(InputObject);

    private protected override void End()
    {
        if (Count is not null)
            builder!.AddSample(FromCounts(Count), _ => null);
        reader?.Finish();
        var data = builder!.Finish().Checked();
        Warn(data.Warnings);
        WriteObject(Name is null ? data.Samples : data.Renamed(Names.Clean(Name)), enumerateCollection: true);
    }

    private DiscreteSample FromCounts(object[] counts)
    {
        var sample = new DiscreteSample(
            "Value",
            null,
            Arguments
                .Lattice(Start, Step, counts.Length)
                .Zip(counts, (value, count) =>
                    PSValues.TryReadNumber(count, out decimal number)
                    && ObjectValues.IsCount(number)
                    && (PSValues.Unwrap(count) is not double exact || exact == Math.Floor(exact))
                        ? (value, (long)number)
                        : throw new ConvStatException(
                            ErrorId.InvalidCount,
                            $"The count of {TextFormat.Of(value)} is {TextFormat.Quote(PSValues.Label(count))}. A count is a whole number, 0 or more; probabilities belong in New-DiscreteDistribution."
                        )
                )
        );
        return sample.Size > 0
            ? sample
            : throw new ConvStatException(
                ErrorId.EmptyVariable,
                "Every count is 0. A sample needs at least one observation."
            );
    }
}

using System.Management.Automation;
using ConvStat.PowerShell.Binding;
using ConvStat.Testing;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsDiagnostic.Test, "ConvolutionFit", DefaultParameterSetName = ByName)]
[OutputType(typeof(ConvolutionTestResult), typeof(bool))]
public sealed class TestConvolutionFitCommand : ComparisonCmdlet
{
    private DiscreteDistribution? expected;
    private CountFamily? family;

    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Sum { get; set; }

    [Parameter(Position = 1)]
    public object? Expected { get; set; }

    [Parameter, ValidateSet("Poisson", "Binomial", "Geometric", "NegativeBinomial")]
    public string? Family { get; set; }

    [Parameter]
    public long Trials { get; set; }

    [Parameter]
    public SwitchParameter Rescale { get; set; }

    [Parameter]
    public SwitchParameter OpenEnded { get; set; }

    private protected override void Begin()
    {
        family = Family is null ? null : Arguments.Choices<CountFamily>([Family])[0];
        CheckFamily();
        expected = family is null ? new DistributionReader(nameof(Expected), Rescale).One(Expected) : null;
        if (Correlated && OpenEnded)
            throw ErrorRecords.InvalidParameter(
                "-Correlated compares means, and an open end has none. Give the whole expected distribution, or leave -Correlated out."
            );
        ReadMethods();
        if ((family is not null || OpenEnded) && Array.Exists(Methods, options => options.OnlyMeans))
            throw ErrorRecords.InvalidParameter(
                "-Method Mean, and -Direction without an allowance, compare the means. A fitted family has the data's own mean, and an open end has none. Give the whole distribution as -Expected, or leave them out."
            );
        BeginInput([Sum]);
    }

    private protected override void End() => WriteResults(() => TestGroups(Input.ReadSides(), group =>
            {
                var sum = group.Bind()[0];
                return options =>
                    family is { } fitted
                        ? ConvolutionTest.Fit(sum, fitted, IsGiven(nameof(Trials)) ? Trials : null, options)
                        : ConvolutionTest.Fit(sum, expected!, OpenEnded, options);
            }));

    private void CheckFamily()
    {
        if (IsGiven(nameof(Expected)) == family.HasValue)
            throw ErrorRecords.InvalidParameter(
                "Give either -Expected with a known distribution, as in -Expected 0.25, 0.5, 0.25, or -Family to fit one, as in -Family Poisson."
            );
        if (family is not null && (Rescale || OpenEnded))
            throw ErrorRecords.InvalidParameter(
                "-Rescale and -OpenEnded describe -Expected. With -Family, leave them out."
            );
        if (family == CountFamily.Binomial ? Trials < 2 : IsGiven(nameof(Trials)))
            throw ErrorRecords.InvalidParameter(
                "-Family Binomial needs -Trials, of 2 or more, and no other family takes it. Give it as in -Family Binomial -Trials 12. With one trial, any data would fit."
            );
    }
}

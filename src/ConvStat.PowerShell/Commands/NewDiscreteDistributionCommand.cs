using System.Management.Automation;
using ConvStat.PowerShell.Binding;
using ConvStat.Samples;

namespace ConvStat.PowerShell.Commands;

[Cmdlet(VerbsCommon.New, "DiscreteDistribution", DefaultParameterSetName = nameof(Probability))]
[OutputType(typeof(DiscreteDistribution))]
public sealed class NewDiscreteDistributionCommand : ConvStatCmdlet
{
    [
        Parameter(ParameterSetName = nameof(Probability), Position = 0, Mandatory = true),
        Parameter(ParameterSetName = nameof(Value), Position = 0, Mandatory = true)
    ]
    public object[] Probability { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Probability))]
    public decimal Start { get; set; }

    [Parameter(ParameterSetName = nameof(Probability))]
    public decimal Step { get; set; } = 1;

    [Parameter(ParameterSetName = nameof(Value), Mandatory = true)]
    public object[] Value { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Probability)), Parameter(ParameterSetName = nameof(Value))]
    public SwitchParameter Rescale { get; set; }

    [Parameter(ParameterSetName = nameof(Bernoulli), Mandatory = true)]
    public double Bernoulli { get; set; }

    [Parameter(ParameterSetName = nameof(Binomial), Mandatory = true), ValidateCount(2, 2)]
    public double[] Binomial { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Poisson), Mandatory = true)]
    public double Poisson { get; set; }

    [Parameter(ParameterSetName = nameof(NegativeBinomial), Mandatory = true), ValidateCount(2, 2)]
    public double[] NegativeBinomial { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Geometric), Mandatory = true)]
    public double Geometric { get; set; }

    [Parameter(ParameterSetName = nameof(Uniform), Mandatory = true), ValidateCount(2, 2)]
    public decimal[] Uniform { get; set; } = [];

    private protected override void End()
    {
        var reader = new DistributionReader(nameof(Probability), Rescale);
        WriteObject(
            ParameterSetName switch
            {
                nameof(Bernoulli) => Families.Bernoulli(Bernoulli),
                nameof(Binomial) => Families.Binomial(Binomial[0], Binomial[1]),
                nameof(Poisson) => Families.Poisson(Poisson),
                nameof(NegativeBinomial) => Families.NegativeBinomial(NegativeBinomial[0], NegativeBinomial[1]),
                nameof(Geometric) => Families.Geometric(Geometric),
                nameof(Uniform) => Families.Uniform(Uniform[0], Uniform[1]),
                nameof(Value) => reader.Table(Value, Probability),
                _ when IsGiven(nameof(Start)) || IsGiven(nameof(Step)) => reader.Table(
                    Arguments.Lattice(Start, Step, Probability.Length).Cast<object>(),
                    Probability
                ),
                _ => reader.One(Probability),
            }
        );
    }
}

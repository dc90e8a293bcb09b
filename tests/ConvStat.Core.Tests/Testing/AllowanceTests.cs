using System.Text.Json.Nodes;
using ConvStat.Criteria;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;
using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class AllowanceTests
{
    private static readonly JsonNode Expected = Reference.Load("allowances.json");

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Expected["tests"].AsArray().Count)];

    [Theory, MemberData(nameof(Cases))]
    public void Matches_the_reference(int index)
    {
        var reference = Expected["tests"][index];
        var result = Run(reference, 1);
        // Against a timed baseline the whole period is one criterion of several. ScanTests has the others.
        if (reference["wholeP"] is { } whole)
        {
            var (subject, other, options) = Question(reference, 1);
            var noise = BlockUse.Find([subject, other], options.Method).Noise;
            var criterion = WholePeriodCriterion.For(
                SideEstimates.Of(Roles.Of(subject, other.AsBaseline()), noise, options)
            );
            Close(whole.As<double>(), criterion.Test(options.Directions).PValue, 1e-6, 1e-300);
            Assert.InRange(result.PValue, 0, whole.As<double>() / 0.2 * (1 + 1e-6));
            return;
        }

        Close(reference["p"].As<double>(), result.PValue, 1e-6, 1e-300);
        if (reference["conclusion"] is { } conclusion)
            Assert.Equal(conclusion.As<string>(), result.Conclusion);
        if (
            reference["worst"]?.As<string>() is ['p', .. var worst]
            && result is { Conclusion: "Different" or "Inconclusive", Episode: null }
            && reference["episodeP"] is null
        )
            Assert.Contains($"The {worst.Split(' ')[0]}th percentile is", result.Verdict);

        // The same data in seconds give the same answer.
        Close(result.PValue, Run(reference, 0.001m).PValue, 1e-6, 1e-300);
    }

    [Theory]
    [InlineData(201, 1, "Equivalent")]
    [InlineData(202, 1, "Different")]
    [InlineData(5000, 1000, "Different")]
    public void A_fit_takes_an_allowance(int value, int within, string conclusion)
    {
        var expected = DiscreteDistribution.FromTable([(200, 1)], false);
        var result = ConvolutionTest.Fit(
            SideModel.Of([Sample([2000], value)]),
            expected,
            false,
            Default with
            {
                Within = new(within, 0),
            }
        );
        Assert.Equal(conclusion, result.Conclusion);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("rules out"));
    }

    [Fact]
    public void An_open_end_neither_hides_a_fault_nor_proves_agreement()
    {
        var options = Default with { Within = new(1000, 0), Direction = Direction.Higher };
        Assert.Equal(
            "Different",
            ConvolutionTest.Fit(SideModel.Of([Sample([2000], 5000)]), Families.Poisson(2), false, options).Conclusion
        );
        Assert.Equal(
            "Equivalent",
            ConvolutionTest.Fit(SideModel.Of([Sample([2000], 500)]), Families.Poisson(2), false, options).Conclusion
        );
        Assert.Equal(
            "Inconclusive",
            ConvolutionTest.Fit(SideModel.Of([Sample([2000], 5000)]), Known(1, 1), true, options).Conclusion
        );
    }

    private static ConvolutionTestResult Run(JsonNode reference, decimal unit)
    {
        var (subject, other, options) = Question(reference, unit);
        return reference["baseline"].As<bool>()
            ? ConvolutionTest.Equality(subject, other.AsBaseline(), options)
            : ConvolutionTest.Equality(other, subject, options);
    }

    private static (SideModel Subject, SideModel Reference, TestOptions Options) Question(
        JsonNode reference,
        decimal unit
    )
    {
        var given = reference["options"];
        var options = Default with
        {
            Within = given["within"].As<decimal[]>() is [var amount, var share] ? new(amount * unit, share) : null,
            Correlated = given["correlated"].As<bool>(),
            Direction = given["direction"] is { } direction
                ? Enum.Parse<Direction>(direction.As<string>(), ignoreCase: true)
                : null,
            Percents = given["percents"].As<double[]>() ?? TestOptions.UsualPercents,
        };
        return (Side("subject"), Side("reference"), options);

        SideModel Side(string name)
        {
            DiscreteSample[] samples = reference["timed"].As<bool>()
                ? [.. reference[name].As<long[][][]>().Select(blocks => Blocked(blocks))]
                : [.. reference[name].As<long[][]>().Select(counts => Sample(counts))];
            return Formula.SumOf(samples.Select((_, i) => $"{name}{i}")).Times(unit).Bind(samples);
        }
    }
}

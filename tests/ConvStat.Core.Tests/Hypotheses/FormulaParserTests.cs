using ConvStat.Hypotheses;
using ConvStat.Rank;
using ConvStat.Testing;
using static ConvStat.Tests.Hypotheses.TreeTests;

namespace ConvStat.Tests.Hypotheses;

public class FormulaParserTests
{
    private static readonly string[] Known = ["A", "B", "max(ms)", "Wait (ms)", "a, b", "min"];

    [Theory]
    [InlineData("max(ms) + A", "[max(ms)] + A")]
    [InlineData("MAX( max(ms) , Wait (ms) )", "max([max(ms)], [Wait (ms)])")]
    [InlineData("min + 2*min(A, 3*B - 1)", "min + 2*min(A, 3*B - 1)")]
    [InlineData("a, b + A", "[a, b] + A")]
    [InlineData("2*(A + 1) - max(1, 2)", "2*A")]
    public void A_known_name_wins_over_a_function(string text, string printed)
    {
        var formula = FormulaParser.Parse([text], Known);
        Assert.Equal(printed, formula.ToString());
        Assert.Subset(FormulaParser.PossibleNames([text]).ToHashSet(), formula.VariableNames.ToHashSet());
    }

    [Theory]
    [InlineData("repeat(-1, A)", "InvalidExpression", "-1 draws at character 8")]
    [InlineData("slowest(2.5, A)", "InvalidExpression", "2.5 draws at character 9")]
    [InlineData("B + max(A, 2", "InvalidExpression", "does not close at character 8")]
    [InlineData("max(A, B))", "InvalidExpression", "not open at character 10")]
    [InlineData("A + mean(B, 2)", "InvalidExpression", "at character 5")]
    [InlineData("repeat(A)", "InvalidExpression", "repeat(3, A)")]
    [InlineData("max(A, B) + A", "DuplicateVariable", "at character 13")]
    [InlineData("repeat(100001, A)", "TooManyDraws", "100,000")]
    [InlineData("max(A, Z)", "UnknownVariable", "'Z'")]
    public void A_fault_is_shown_with_its_place(string text, string id, string words) =>
        Assert.Contains(words, Fails(Enum.Parse<ErrorId>(id), () => FormulaParser.Parse([text], Known)).Message);

    [Fact]
    public void Deep_nesting_is_refused_at_once() =>
        Fails(ErrorId.NestingTooDeep, () =>
            FormulaParser.Parse([string.Concat(Enumerable.Repeat("max(1, ", 50_000))], Known)
        );

    [Theory]
    [InlineData(-1, 1, "InvalidCount")]
    [InlineData(0, 0.5, "InvalidCount")]
    [InlineData(0, 200_000, "TooManyDraws")]
    public void A_variable_that_counts_draws_is_checked(int start, double step, string id) =>
        Fails(Enum.Parse<ErrorId>(id), () =>
            Bound("repeat(A, B)", Sample([1, 1], start, (decimal)step), Sample([1, 1]))
        );

    [Fact]
    public void What_holds_for_sums_only_says_so()
    {
        var side = Bound("max(A, B)", Sample([5, 5]), Sample([5, 5]));
        Assert.All(
            (Func<object>[])
                [
                    () => ConvolutionTest.Equality(side, Sum([5, 5]), Default with { Correlated = true }),
                    () => CovarianceRank.Analyze([side], null, JobControl.None),
                ],
            run => Assert.Contains("sums only", Fails(ErrorId.InvalidExpression, run).Message)
        );
    }

    [Fact]
    public void Any_text_is_a_side_that_reads_back_or_a_clear_error()
    {
        string[] pieces =
        [
            "A",
            "B",
            "max(",
            "min(",
            "repeat(",
            "fastest(",
            "(",
            ")",
            ")",
            ",",
            ",",
            "+",
            "-",
            "*",
            "[",
            "]",
            " ",
            "2",
            "0.5",
            "max(ms)",
            "x",
        ];
        var (random, read) = (new Random(1), 0);
        for (int i = 0; i < 30_000; i++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(1, 9))),
                printed;
            try
            {
                printed = FormulaParser.Parse([text], Known, takesAnyName: i % 2 == 0).ToString();
            }
            catch (ConvStatException)
            {
                continue;
            }

            read++;
            if (i % 2 == 1)
                Assert.Equal(printed, FormulaParser.Parse([printed], Known).ToString());
        }

        Assert.InRange(read, 1000, 30_000);
    }
}

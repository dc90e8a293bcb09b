using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Testing;
using static ConvStat.Calibration.Printer;
using static ConvStat.Calibration.RandomDesign;

namespace ConvStat.Calibration;

/// <summary>Looks for the default test's false alarms among designs that nobody picked.</summary>
internal static class SearchStudy
{
    private static readonly TestOptions Default = new(MethodCatalog.Regularized);

    private static readonly (string Side, Func<Func<int>, Func<int>, int> Draw)[] Trees =
    [
        ("max(A, B)", (a, b) => Math.Max(a(), b())),
        ("min(A, B)", (a, b) => Math.Min(a(), b())),
        ("repeat(3, A) + B", (a, b) => a() + a() + a() + b()),
        ("slowest(4, A) + B", (a, b) => Math.Max(Math.Max(a(), a()), Math.Max(a(), a())) + b()),
    ];

    public static void Run()
    {
        Title("Random designs");
        Header("Designs", "Tests", "Mean false alarms", "Tests above 8%", "Worst");
        var sums = (
            from seed in ParallelEnumerable.Range(0, 600)
            let design = Draw(new(seed))
            from test in (string[])["Fit", "Equality"]
            select (Alarms: design.FalseAlarms(test), Power: design.Rate(test, design.Faulty(), 200))
        ).ToList();
        double[][] all =
        [
            Summarize("Sums", [.. sums.Select(each => each.Alarms)]),
            Summarize("Fitted families", Search(Family)),
            Summarize("Sides with max, min, repeat or slowest", Search(Tree)),
            Summarize("Sums in 16 blocks", Search(random => Sum(random, inBlocks: true, result => result.Rejected))),
        ];
        double[] misses = Search(
            random => Sum(random, inBlocks: false, result => result.Data.MeanIsClear),
            remeasures: false
        );
        Header("Mean power against a hidden part", "The mean's 95% interval misses", "Worst");
        Row(sums.Average(each => each.Power), misses.Average(), misses.Max());
        Limit(
            all[0].Count(rate => rate > 0.08) <= 12
                && all.Max(rates => rates.Max()) <= 0.15
                && sums.Average(each => each.Power) >= 0.74
                && misses.Average() <= 0.07,
            "at most 1% of sums above 8%, no design above 15%, a power of 74%, and an interval that misses at most 7% on average"
        );
    }

    private static double[] Summarize(string name, double[] rates)
    {
        Row(name, rates.Length, rates.Average(), rates.Count(rate => rate > 0.08), rates.Max());
        return rates;
    }

    /// <param name="design">Draws a design, and gives one trial of it.</param>
    private static double[] Search(Func<Random, Func<bool>> design, bool remeasures = true) =>
        [
            .. from seed in ParallelEnumerable.Range(0, 100)
            let trial = design(new(seed))
            let rate = Enumerable.Range(0, 150).Average(_ => trial() ? 1.0 : 0)
            select rate > 0.07 && remeasures ? Enumerable.Range(0, 1000).Average(_ => trial() ? 1.0 : 0) : rate,
        ];

    private static Func<bool> Sum(Random random, bool inBlocks, Func<ConvolutionTestResult, bool> errs)
    {
        var design = Draw(random);
        return () =>
            errs(
                ConvolutionTest.Equality(
                    SideModel.Of([.. design.Terms.Zip(design.Sizes, Drawn)]),
                    SideModel.Of([Drawn(design.Total, design.TotalSize)]),
                    Default
                )
            );

        DiscreteSample Drawn(double[] masses, long size)
        {
            double[] cumulative = Vectors.RunningSums(masses);
            return inBlocks
                ? Draws.InBlocks(
                    "X",
                    BlockKind.Order,
                    Enumerable.Range(0, (int)size).Select(row => (16L * row / size, (double)Value(random, cumulative)))
                )
                : Sample(random, "X", masses, size);
        }
    }

    /// <summary>Poisson terms, whose sum is a Poisson and so also a negative binomial.</summary>
    private static Func<bool> Family(Random random)
    {
        var terms = Enumerable
            .Range(0, random.Next(2, 4))
            .Select(_ => (Mean: Between(random, 0.05, 20), Size: Size(random)))
            .ToList();
        var family = random.Next(3) == 0 ? CountFamily.NegativeBinomial : CountFamily.Poisson;
        return () =>
            FamilyStudy.Rejects(
                SideModel.Of([
                    .. terms.Select(term => Draws.Sample("X", (int)term.Size, () => random.Count(term.Mean))),
                ]),
                family,
                null,
                MethodCatalog.Regularized
            );
    }

    private static Func<bool> Tree(Random random)
    {
        var (side, draw) = Trees[random.Next(Trees.Length)];
        var (a, b) = (Vectors.RunningSums(Term(random)), Vectors.RunningSums(Term(random)));
        int[] sizes = [(int)Size(random), (int)Size(random), (int)Size(random)];
        return () =>
            ConvolutionTest
                .Equality(
                    Draws.Bound(side, Draws.Sample("A", sizes[0], () => A()), Draws.Sample("B", sizes[1], () => B())),
                    SideModel.Of([Draws.Sample("Total", sizes[2], () => draw(A, B))]),
                    Default
                )
                .Rejected;

        int A() => Value(random, a);
        int B() => Value(random, b);
    }
}

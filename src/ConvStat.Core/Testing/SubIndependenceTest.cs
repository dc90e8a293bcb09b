using ConvStat.Convolution;
using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Results;

namespace ConvStat.Testing;

/// <summary>Corollary 4, corrected: is the observed sum distributed as a sum of independent terms would be?</summary>
internal static class SubIndependenceTest
{
    private const string NothingVaries = "Fewer than two of the variables vary, so there is nothing to test.";

    /// <param name="joint">The tuples, in the order of the formula's terms.</param>
    public static ConvolutionTestResult Run(JointSample joint, Formula formula, TestOptions options)
    {
        if (formula.Terms.Count < 2)
            throw new ConvStatException(
                ErrorId.NeedsTuples,
                $"Sub-independence is about two or more variables, and there is only '{formula.Terms[0].Name}'. Give rows that hold them all."
            );
        if (joint.Size == 0)
            throw new ConvStatException(
                ErrorId.EmptyVariable,
                $"No row has a value for each of {TextFormat.List(joint.Names)}. The test needs complete rows."
            );

        var tuples = new TupleComparison(joint, formula, options.BinWidth, options.Control);
        bool varies = tuples.Model.Variables.Count(variable => variable.Values.Length > 1) >= 2;
        var (noise, warnings) = BlockUse.Find([tuples.Model], options.Method);
        tuples.Comparison.Noise = noise;
        var found = varies
            ? options.Method.Test(tuples, options)
            : new(TestStatistic.NothingToTest, tuples.PooledCells(), [NothingVaries]);
        return new(
            new TestResultData(
                TestKind.SubIndependence,
                options.Method,
                tuples.Model.Text,
                "independent sum",
                options.Group,
                options.Alpha,
                found.Statistic
            )
            {
                DecidedBy = CriterionName.Distribution,
                OfDistributions = found.Statistic,
                BlockKind = noise?.Runs.Kind,
                Finding = Finding.Of(
                    FindingKind.Dependence,
                    new Dependence(
                        varies && !options.Method.TestsFullIndependence
                            ? Math.Sqrt(tuples.Observed.Variance / tuples.Model.Variance)
                            : null
                    )
                ),
                BurstRemedy = BlockUse.BurstRemedy(tuples.Model.Samples),
                DesignEffect = found.DesignEffect,
                Blocks = found.Jackknife?.Noise.Runs.Count,
                Timeline = BlockUse.Timeline(tuples.Model, tuples.Observed, noise?.Runs),
                Variables = joint.Names,
                SampleSizes = new(joint.Names.Select(_ => joint.Size)),
                Missing = joint.Missing,
                Cells = found.Cells,
                Warnings = new([
                    .. warnings,
                    .. found.Warnings,
                    .. DataWarnings.ForFarOutliers(tuples.Comparison.Grid),
                ]),
            }
        );
    }
}

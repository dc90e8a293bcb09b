using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Testing;

namespace ConvStat.Calibration;

/// <summary>Rows of a key and the variables A, B and C, which are tallied and tested as the cmdlets do it.</summary>
/// <param name="Rows">The key is a time or a cluster's label. A value may be missing.</param>
internal sealed record Log(string Left, string? Right, object?[][] Rows)
{
    private static readonly string[] Headings = ["Key", "A", "B", "C"];

    public bool IsClustered => Rows[0][0] is string;

    /// <summary>Equality of the sides, or sub-independence where there is no right one.</summary>
    public ConvolutionTestResult Test(bool blocks)
    {
        var data = Tally(blocks);
        var (left, options) = (
            FormulaParser.Parse([Left], data.VariableNames),
            new TestOptions(MethodCatalog.Regularized)
        );
        if (Right is null)
            return SubIndependenceTest.Run(data.Groups[0].Tuples(left), left, options);
        var sides = data.Groups[0].Bind(left, FormulaParser.Parse([Right], data.VariableNames));
        return ConvolutionTest.Equality(sides[0], sides[1], options);
    }

    public bool WarnsOfBursts() =>
        Test(blocks: false).Warnings.Any(warning => warning.Contains("come in bursts", StringComparison.Ordinal));

    private Dataset Tally(bool blocks)
    {
        var options = new RowOptions
        {
            Wanted = Headings[1..Rows[0].Length],
            Joint = Right is null,
            TimeProperty = blocks && !IsClustered ? "Key" : null,
            ClusterBy = blocks && IsClustered ? "Key" : null,
        };
        var (builder, layout) = (new DatasetBuilder(options), new Layout(Headings[..Rows[0].Length], options));
        foreach (var (i, row) in Rows.Index())
            builder.Add(layout, new ValueRow(row), i + 1);
        return builder.Finish().Checked();
    }
}

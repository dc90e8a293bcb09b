using ConvStat.Testing;

namespace ConvStat.Tests.Testing;

public class AdjustmentTests
{
    private static readonly double[] PValues = [0.01, 0.04, 0.03, 0.005, 0.04, 0.6, 0.2, 0, 0.9];

    // The expected values are those of R's p.adjust.
    [Fact]
    public void Holm_matches_R() => Matches([0.07, 0.2, 0.18, 0.04, 0.2, 1, 0.6, 0, 1], AdjustmentMethod.Holm);

    [Fact]
    public void Benjamini_Hochberg_matches_R() =>
        Matches([0.03, 0.06, 0.06, 0.0225, 0.06, 0.675, 0.257142857142857, 0, 0.9], AdjustmentMethod.BenjaminiHochberg);

    [Fact]
    public void None_changes_nothing() => Matches(PValues, AdjustmentMethod.None);

    private static void Matches(double[] expected, AdjustmentMethod method) =>
        Assert.All(Adjustment.Adjust(PValues, method), (actual, i) => Close(expected[i], actual, 1e-12));
}

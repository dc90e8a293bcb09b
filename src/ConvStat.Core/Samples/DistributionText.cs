using System.Globalization;

namespace ConvStat.Samples;

/// <summary>Distributions as text that loses no digit, such as <c>0:0.7 1:0.3; 0:0.2 1+:0.8</c>. A plus marks an open end.</summary>
internal static class DistributionText
{
    public static string Write(IEnumerable<DiscreteDistribution> distributions) =>
        string.Join("; ", distributions.Select(WriteOne));

    /// <exception cref="FormatException">The text is not what <see cref="Write"/> writes.</exception>
    public static List<DiscreteDistribution> Read(string text) => [.. text.Split(';').Select(ReadOne)];

    private static string WriteOne(DiscreteDistribution d) =>
        string.Join(
            " ",
            d.Values.Select(
                (value, i) =>
                    $"{TextFormat.Of(value)}{(d.OpenEnded && i == d.Values.Count - 1 ? "+" : "")}:{d.Probabilities[i].ToString("R", CultureInfo.InvariantCulture)}"
            )
        );

    private static DiscreteDistribution ReadOne(string text) =>
        DiscreteDistribution.FromTable(
            text.Trim().Split(' ').Select(pair => pair.Split(':')).Select(ReadPair),
            anyTotal: false,
            openEnded: text.Contains("+:")
        );

    private static (decimal, double) ReadPair(string[] pair) =>
        pair.Length == 2
        && decimal.TryParse(pair[0].TrimEnd('+'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            ? (value, double.Parse(pair[1], CultureInfo.InvariantCulture))
            : throw new FormatException();
}

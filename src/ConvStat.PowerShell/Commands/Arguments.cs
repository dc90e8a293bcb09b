using ConvStat.Methods;

namespace ConvStat.PowerShell.Commands;

/// <summary>The checks and conversions of parameters that several cmdlets have.</summary>
internal static class Arguments
{
    public static T[] Choices<T>(IEnumerable<string> names)
        where T : struct, Enum =>
        [.. names.Select(name => (T)Enum.Parse(typeof(T), name, ignoreCase: true)).Distinct()];

    /// <summary>The methods to run. A rank implies Wald, and is an error where no method that was chosen has one.</summary>
    public static TestMethod[] Methods(string[]? names, bool hasRank, TestMethod? usual = null)
    {
        TestMethod[] methods = names is not null
            ? [.. names.Select(MethodCatalog.Named).Distinct()]
            : [hasRank ? MethodCatalog.Wald : usual ?? MethodCatalog.Regularized];
        return !hasRank || methods.Any(method => method.HasRank)
            ? methods
            : throw new ConvStatException(
                ErrorId.RankNotApplicable,
                $"-Rank belongs to Wald, and {TextFormat.List(methods.Select(method => method.ToString()))} has none. Add Wald to -Method, or leave -Rank out."
            );
    }

    public static double Share(double value, string parameter, string example) =>
        value is > 0 and < 1
            ? value
            : throw ErrorRecords.InvalidParameter(
                $"-{parameter} is {TextFormat.Of(value)}. Give a number between 0 and 1, such as {example}."
            );

    public static double Tolerance(double value) =>
        value is > 0 and < 1
            ? value
            : throw ErrorRecords.InvalidParameter(
                "-Tolerance is a gap between shares: give a number between 0 and 1, such as 0.02 for 2 percentage points. For an allowance such as 5ms or 5%, give -Within instead."
            );

    /// <param name="allowsEnds">Whether 0 and 100 may be among them.</param>
    public static IReadOnlyList<double> Percents(double[]? given, bool allowsEnds, Action<IEnumerable<string>> warn)
    {
        foreach (
            double percent in (given ?? []).Where(percent =>
                !(percent is > 0 and < 100 || (allowsEnds && percent is 0 or 100))
            )
        )
            throw ErrorRecords.InvalidParameter(
                $"-Percentile is {TextFormat.Of(percent)}. Give numbers {(allowsEnds ? "from 0 to" : "between 0 and")} 100, such as 50, 95, 99."
            );
        if (given?.Max() is > 0 and < 1 and var greatest)
            warn([
                $"-Percentile counts from 0 to 100, so {TextFormat.Of(greatest)} is near the least sum. You may mean {TextFormat.Number(100 * greatest)}.",
            ]);
        return given is null ? TestOptions.UsualPercents : [.. given.Distinct()];
    }

    public static decimal? Positive(decimal? value, string parameter) =>
        value is null or > 0
            ? value
            : throw ErrorRecords.InvalidParameter($"-{parameter} is {TextFormat.Of(value)}. Give a step above 0.");

    /// <summary>The values of a vector of counts or probabilities.</summary>
    public static IEnumerable<decimal> Lattice(decimal start, decimal step, int length) =>
        step != 0
            ? Enumerable.Range(0, length).Select(i => start + i * step)
            : throw ErrorRecords.InvalidParameter("-Step is 0. Give the distance between the values.");
}

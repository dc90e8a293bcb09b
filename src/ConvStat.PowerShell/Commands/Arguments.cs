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

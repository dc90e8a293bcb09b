namespace ConvStat.Rank;

/// <summary>A rank in words.</summary>
internal static class RankExplanation
{
    public static string Describe(CovarianceRankResult result)
    {
        if (result.Rank == 0)
            return "No variable varies, so the covariance is zero and a Wald test falls back to Pearson's.";
        string rank = TextFormat.Of(result.Rank),
            most = TextFormat.Of(result.MaxRank);
        string text =
            result.Rank == result.MaxRank
                ? $"The rank is the maximum, so a Wald test can use up to {most} degrees of freedom."
                : $"The rank is {rank}, below the maximum of {most}, because {Causes(result)}, so a Wald test has at most {rank} degrees of freedom "
                    + "and cannot see a difference in the other directions.";
        if (result.NumericRank < result.Rank)
            text += $" Floating point resolves only {TextFormat.Of(result.NumericRank)} of them.";
        if (result.SuggestedRank < result.Rank)
            text +=
                " Close roots, rare values or small samples leave some eigenvalues too small to trust: "
                + $"give Wald -Rank {TextFormat.Of(result.SuggestedRank)}, or use the default method.";
        return text;
    }

    private static string Causes(CovarianceRankResult result)
    {
        var causes = new List<string>();
        if (result.GcdDegree > 0)
            causes.Add(
                $"the variables' generating polynomials share roots, as those of like variables do (a gcd of degree {TextFormat.Of(result.GcdDegree)})"
            );
        if (result.ZeroCells > 0 && result.Rank < result.MaxRank - result.GcdDegree)
            causes.Add(
                result.ZeroCells == 1
                    ? "a value inside a variable's range never occurs"
                    : $"{TextFormat.Of(result.ZeroCells)} values inside the variables' ranges never occur"
            );
        if (
            result.LowerBound is null
            && (causes.Count == 0 || result.Rank < result.MaxRank - result.GcdDegree - result.ZeroCells)
        )
            causes.Add("the two sides cover different sums");
        return string.Join(" and ", causes);
    }
}

using System.Text;
using ConvStat.Numerics;
using ConvStat.Samples;

namespace ConvStat.Hypotheses;

/// <summary>A side as the user wrote it: named terms with coefficients, and a constant.</summary>
internal sealed record Formula(IReadOnlyList<(string Name, decimal Coefficient)> Terms, decimal Constant)
{
    public IEnumerable<string> VariableNames => Terms.Select(term => term.Name);

    public static Formula SumOf(IEnumerable<string> names) => new([.. names.Select(name => (name, 1m))], 0);

    /// <summary>Refuses a variable that stands twice, on one side or across both.</summary>
    public static void CheckDistinct(IEnumerable<Formula> sides)
    {
        var seen = new HashSet<string>(Names.Comparer);
        if (sides.SelectMany(side => side.VariableNames).FirstOrDefault(name => !seen.Add(name)) is { } repeated)
            throw new ConvStatException(
                ErrorId.DuplicateVariable,
                $"'{repeated}' is used twice, but the terms must be independent. Use it once, with a coefficient if you mean a multiple of it."
            );
    }

    /// <param name="samples">The sample of each term, in order.</param>
    /// <remarks>Terms in different units of time are converted to the finest of them.</remarks>
    public LinearModel Bind(IReadOnlyList<DiscreteSample> samples)
    {
        string?[] units = [.. samples.Select((sample, i) => TimeUnits.OfMultiple(sample.Unit, Terms[i].Coefficient))];
        string? unit = TimeUnits.Finest(units);
        return new(
            ToString(),
            [
                .. samples.Select(
                    (sample, i) => Variable.Of(sample, Terms[i].Coefficient * TimeUnits.Factor(units[i], unit))
                ),
            ],
            Constant
        )
        {
            Samples = samples,
            Formula = this,
            Unit = unit,
        };
    }

    public Formula Times(decimal factor) =>
        new(
            [.. Terms.Select(term => (term.Name, Decimals.Trim(term.Coefficient * factor)))],
            Decimals.Trim(Constant * factor)
        );

    public Formula Less(Formula other) => new([.. Terms, .. other.Times(-1).Terms], Constant - other.Constant);

    /// <summary>The sum of one value of each term.</summary>
    /// <param name="ceiling">The most that a term counts for.</param>
    public decimal Evaluate(decimal[] tuple, decimal? ceiling) =>
        Constant
        + tuple.Select((value, i) => Math.Min(value * Terms[i].Coefficient, ceiling ?? decimal.MaxValue)).Sum();

    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var (name, coefficient) in Terms)
        {
            bool alone = Terms.Count == 1 && coefficient == 1 && Constant == 0;
            bool plain =
                alone
                || (
                    name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.')
                    && !name.All(c => char.IsDigit(c) || c == '.')
                );
            string multiple = Math.Abs(coefficient) == 1 ? "" : TextFormat.Of(Math.Abs(coefficient)) + "*";
            Append(coefficient < 0, multiple + (plain ? name : $"[{name.Replace("]", "]]")}]"));
        }
        if (Constant != 0)
            Append(Constant < 0, TextFormat.Of(Math.Abs(Constant)));
        return text.ToString();

        void Append(bool negative, string term) =>
            text.Append(text.Length == 0 ? (negative ? "-" : "") : (negative ? " - " : " + ")).Append(term);
    }
}

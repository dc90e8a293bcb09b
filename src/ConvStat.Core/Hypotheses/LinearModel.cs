namespace ConvStat.Hypotheses;

/// <summary>One side of a hypothesis: independent variables and a constant, added up.</summary>
internal sealed class LinearModel
{
    public LinearModel(string text, IReadOnlyList<Variable> variables, decimal constant = 0)
    {
        Limits.CheckVariables(variables.Count);
        Text = text;
        Variables = variables;
        Constant = constant;
    }

    public string Text { get; }

    public IReadOnlyList<Variable> Variables { get; }

    public decimal Constant { get; }

    /// <summary>The samples behind the variables; none for known distributions.</summary>
    public IReadOnlyList<DiscreteSample> Samples { get; init; } = [];

    public decimal Least => Constant + Variables.Sum(variable => variable.Values[0]);

    public decimal Greatest => Constant + Variables.Sum(variable => variable.Values[^1]);

    /// <summary>The mean less the least sum, which stays accurate however large the values are.</summary>
    public double MeanAboveLeast =>
        Variables.Sum(v => v.Values.Select((value, i) => (double)(value - v.Values[0]) * v.Probabilities[i]).Sum());

    /// <summary>The plain sum of some samples.</summary>
    public static LinearModel Of(IReadOnlyList<DiscreteSample> samples) =>
        Formula.SumOf(samples.Select(sample => sample.Name)).Bind(samples);

    /// <summary>The plain sum of known distributions, named by a letter and a number.</summary>
    public static LinearModel Of(string letter, IReadOnlyList<DiscreteDistribution> distributions) =>
        Of([.. distributions.Select((distribution, i) => Variable.Of(letter + TextFormat.Of(i + 1), distribution))]);

    public static LinearModel Of(IReadOnlyList<Variable> variables) =>
        new(string.Join(" + ", variables.Select(variable => variable.Name)), variables);

    /// <summary>
    /// A model with the same distribution once sums above the ceiling are moved onto it, but without the far outliers
    /// that would stretch the grid.
    /// </summary>
    public LinearModel Capped(decimal ceiling)
    {
        decimal room = ceiling - Least;
        return new(
            Text,
            [.. Variables.Select(v => v.Capped(v.Values[0] + Math.Max(room, 0)))],
            Constant + Math.Min(room, 0)
        )
        {
            Samples = Samples,
        };
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Samples;

namespace ConvStat.Hypotheses;

/// <summary>One side of a hypothesis: independent variables and a constant, added up.</summary>
internal sealed record LinearModel
{
    public LinearModel(string text, IReadOnlyList<Variable> variables, decimal constant = 0)
    {
        Limits.CheckVariables(variables.Count);
        Text = text;
        Variables = variables;
        Constant = constant;
    }

    public string Text { get; private init; }

    public IReadOnlyList<Variable> Variables { get; private init; }

    public decimal Constant { get; private init; }

    /// <summary>The samples behind the variables; none for known distributions.</summary>
    public IReadOnlyList<DiscreteSample> Samples { get; init; } = [];

    /// <summary>Null for known distributions.</summary>
    public Formula? Formula { get; init; }

    /// <summary>Whether the samples are earlier ones of the same names, from other rows than the other side's.</summary>
    public bool IsBaseline { get; private init; }

    /// <summary>Whether the side is known to be the stages of the other, even if it has only one variable.</summary>
    public bool IsStages { get; init; }

    /// <summary>The unit of the side's values, where that of any sample is known.</summary>
    public string? Unit { get; init; }

    public decimal Least => Constant + Variables.Sum(variable => variable.Values[0]);

    public decimal Greatest => Constant + Variables.Sum(variable => variable.Values[^1]);

    /// <summary>Whether the least sum has more digits than a decimal holds.</summary>
    public bool IsRounded => (Least % 1 - FractionOfLeast) % 1 != 0;

    public double MeanAboveLeast => Variables.Sum(variable => variable.MeanAboveLeast);

    public double Mean => (double)Least + MeanAboveLeast;

    /// <summary>Of the sum, if its terms are independent.</summary>
    public double Variance => Variables.Sum(variable => variable.CentralMoment(2));

    private decimal FractionOfLeast =>
        Variables.Aggregate(Constant % 1, (sum, variable) => (sum + variable.Values[0] % 1) % 1);

    /// <summary>The plain sum of some samples.</summary>
    public static LinearModel Of(IReadOnlyList<DiscreteSample> samples) =>
        Formula.SumOf(samples.Select(sample => sample.Name)).Bind(samples);

    /// <summary>The plain sum of known distributions, named by a letter and a number.</summary>
    public static LinearModel Of(string letter, IReadOnlyList<DiscreteDistribution> distributions) =>
        Of([.. distributions.Select((distribution, i) => Variable.Of(letter + TextFormat.Of(i + 1), distribution))]);

    public static LinearModel Of(IReadOnlyList<Variable> variables) =>
        new(string.Join(" + ", variables.Select(variable => variable.Name)), variables);

    /// <summary>How far the side's mean in one run lies above its whole mean, and that estimate's variance for independent rows.</summary>
    /// <returns>Null where a variable has fewer observations in the run than are needed.</returns>
    [MethodImpl(Jit.Hot)]
    public (double Excess, double Variance)? MeanIn(Runs runs, int run, int leastSize = 1)
    {
        double excess = 0,
            variance = 0;
        for (int i = 0; i < Variables.Count; i++)
        {
            if (Variables[i].Size == 0)
                continue;
            var (count, sum, squares) = Variables[i].In(runs, run);
            if (count < leastSize)
                return null;
            (excess, variance) = (
                excess + sum / count,
                variance + Math.Max(0, squares - sum * sum / count) / count / count
            );
        }
        return (excess, variance);
    }

    public LinearModel AsBaseline() => this with { Text = $"baseline {Text}", IsBaseline = true };

    /// <summary>The side's value where each variable has a given one.</summary>
    public double Evaluate(double[] values) => (double)Constant + values.Sum();

    /// <summary>The side converted to a unit, where both are units of time.</summary>
    public LinearModel In(string? unit) =>
        TimeUnits.Factor(Unit, unit) is not 1 and var factor
            ? this with
            {
                Variables = [.. Variables.Select(variable => variable.Mapped(value => value * factor))],
                Constant = Constant * factor,
                Unit = unit,
            }
            : this;

    /// <inheritdoc cref="Variable.During"/>
    public LinearModel? During(Func<long, long, bool> keeps) =>
        Variables.Select(variable => variable.During(keeps)).OfType<Variable>().ToList() is var kept
        && kept.Count == Variables.Count
            ? this with
            {
                Variables = kept,
            }
            : null;

    public LinearModel WithTermsAtMost(decimal ceiling) =>
        this with
        {
            Variables = [.. Variables.Select(variable => variable.Capped(ceiling))],
        };

    /// <summary>
    /// A model with the same distribution once sums above the ceiling are moved onto it, but without the far outliers
    /// that would stretch the grid.
    /// </summary>
    public LinearModel Capped(decimal ceiling)
    {
        decimal room = ceiling - Least;
        return this with
        {
            Variables = [.. Variables.Select(v => v.Capped(v.Values[0] + Math.Max(room, 0)))],
            Constant = Constant + Math.Min(room, 0),
        };
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Sides;

namespace ConvStat.Hypotheses;

/// <summary>One side of a hypothesis: independent variables and a constant, added up or combined by a tree.</summary>
internal sealed record SideModel
{
    private TreeMoments? moments;

    /// <param name="tree">Without multiples. Null for a plain sum.</param>
    public SideModel(string text, IReadOnlyList<Variable> variables, decimal constant = 0, Node? tree = null)
    {
        Limits.CheckVariables(variables.Count);
        (Text, Variables, Constant, Tree, Counts) = (text, variables, constant, tree, CountsIn(tree));
        foreach (var drawn in tree?.All().Select(each => each.Node).OfType<Drawn>().Reverse() ?? [])
            CheckCount(drawn.Count);
    }

    /// <summary>How the variables are combined. Null for a plain sum.</summary>
    public Node? Tree { get; private init; }

    /// <summary>The places of the variables that give numbers of draws. Those have no unit and no outliers.</summary>
    public ICollection<int> Counts { get; }

    /// <summary>The other variables, which are in the side's unit.</summary>
    public IEnumerable<Variable> Measured =>
        Counts.Count == 0 ? Variables : Variables.Where((_, i) => !Counts.Contains(i));

    /// <summary>The most values of those variables that one value of the side adds up.</summary>
    public int MostAdded =>
        Tree is null
            ? Variables.Count
            : (int)
                Math.Min(
                    Limits.Points,
                    Math.Max(1, Tree.Map(AsOne).Range(i => Counts.Contains(i) ? RangeOf(i) : (1, 1)).Greatest)
                );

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

    public decimal Least => Tree?.Range(RangeOf).Least ?? Constant + Variables.Sum(variable => variable.Values[0]);

    public decimal Greatest =>
        Tree?.Range(RangeOf).Greatest ?? Constant + Variables.Sum(variable => variable.Values[^1]);

    /// <summary>Whether the least sum has more digits than a decimal holds.</summary>
    public bool IsRounded => Tree is null && (Least % 1 - FractionOfLeast) % 1 != 0;

    public double MeanAboveLeast => Moments?.MeanAboveLeast ?? Variables.Sum(variable => variable.MeanAboveLeast);

    public double Mean => (double)Least + MeanAboveLeast;

    /// <summary>The variance of the side's values, if its variables are independent.</summary>
    public double Variance => Moments?.Variance ?? Variables.Sum(variable => variable.CentralMoment(2));

    /// <summary>The variance of the estimate of <see cref="Variance"/>.</summary>
    public double VarianceNoise =>
        Moments?.VarianceNoise
        ?? Variables
            .Where(variable => variable.Size > 0)
            .Sum(variable =>
                Math.Max(0, variable.CentralMoment(4) - Math.Pow(variable.CentralMoment(2), 2)) / variable.Size
            );

    /// <summary>
    /// A plain sum whose mean moves with each observation as this side's does, so that whatever finds the error of a sum's
    /// mean serves a tree too. A plain sum is its own.
    /// </summary>
    public SideModel Influences => Moments?.Influences ?? this;

    // A copy of the record with other variables inherits the field, and must not use it.
    private TreeMoments? Moments => Tree is null ? null : moments = moments?.Of == Variables ? moments : new(this);

    private decimal FractionOfLeast =>
        Variables.Aggregate(Constant % 1, (sum, variable) => (sum + variable.Values[0] % 1) % 1);

    /// <inheritdoc cref="Counts"/>
    public static ICollection<int> CountsIn(Node? tree) =>
        tree is null
            ? Array.Empty<int>()
            : new HashSet<int>(
                tree.All()
                    .Where(each => each.IsCount)
                    .Select(each => each.Node)
                    .OfType<Leaf>()
                    .Select(leaf => leaf.Index)
            );

    /// <summary>The plain sum of some samples.</summary>
    public static SideModel Of(IReadOnlyList<DiscreteSample> samples) =>
        Formula.SumOf(samples.Select(sample => sample.Name)).Bind(samples);

    /// <summary>The plain sum of known distributions, named by a letter and a number.</summary>
    public static SideModel Of(string letter, IReadOnlyList<DiscreteDistribution> distributions) =>
        Of([.. distributions.Select((distribution, i) => Variable.Of(letter + TextFormat.Of(i + 1), distribution))]);

    public static SideModel Of(IReadOnlyList<Variable> variables) =>
        new(string.Join(" + ", variables.Select(variable => variable.Name)), variables);

    /// <summary>How far the side's mean in one run lies above its whole mean, and that estimate's variance for independent rows.</summary>
    /// <returns>Null where a variable has fewer observations in the run than are needed.</returns>
    [MethodImpl(Jit.Hot)]
    public (double Excess, double Variance)? MeanIn(Runs runs, int run, int leastSize = 1)
    {
        if (Tree is not null)
            return Influences.MeanIn(runs, run, leastSize);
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

    /// <summary>Its mean less that of another side, which stays accurate however large their values are.</summary>
    public double MeanAbove(SideModel other) => (double)(Least - other.Least) + (MeanAboveLeast - other.MeanAboveLeast);

    public SideModel AsBaseline() => this with { Text = $"baseline {Text}", IsBaseline = true };

    /// <summary>The side's value where each variable has a given one.</summary>
    public double Evaluate(double[] values) =>
        (double?)Tree?.Evaluate(i => (decimal)values[i]) ?? (double)Constant + values.Sum();

    /// <summary>The least and the greatest value of one variable.</summary>
    public (decimal Least, decimal Greatest) RangeOf(int variable) =>
        (Variables[variable].Values[0], Variables[variable].Values[^1]);

    /// <summary>The same side with another sample for one variable.</summary>
    public SideModel With(int index, Variable variable) =>
        this with
        {
            Variables = [.. Variables.Select((own, i) => i == index ? variable : own)],
        };

    /// <summary>Refuses a side that is more than a sum.</summary>
    /// <param name="what">What holds for sums only.</param>
    public void RequireSum(string what, string remedy)
    {
        if (Tree is not null)
            throw new ConvStatException(
                ErrorId.InvalidExpression,
                $"{what} holds for sums only, and {TextFormat.Quote(Text)} is more than a sum. {remedy}"
            );
    }

    public bool HasRanges => Samples.Any(sample => sample.Buckets is not null);

    /// <summary>Refuses a side whose values are known only as ranges.</summary>
    /// <param name="what">What needs exact values.</param>
    public SideModel RequireExact(string what, string remedy) =>
        Samples.FirstOrDefault(sample => sample.Buckets is not null) is { } ranged
            ? throw new ConvStatException(
                ErrorId.RangesNotSupported,
                $"{what} needs exact values, and '{ranged.Name}' is known only as ranges. {remedy}"
            )
            : this;

    /// <summary>The same side with other samples.</summary>
    /// <param name="replace">Also takes the sample's place.</param>
    public SideModel Rebound(Func<DiscreteSample, int, DiscreteSample> replace) =>
        Formula is null
            ? this
            : Formula.Bind([.. Samples.Select(replace)]).In(Unit) with
            {
                Text = Text,
                IsBaseline = IsBaseline,
                IsStages = IsStages,
            };

    /// <summary>The side converted to a unit, where both are units of time.</summary>
    public SideModel In(string? unit) =>
        TimeUnits.Factor(Unit, unit) is not 1 and var factor
            ? this with
            {
                Variables =
                [
                    .. Variables.Select(
                        (variable, i) => Counts.Contains(i) ? variable : variable.Mapped(value => value * factor)
                    ),
                ],
                Tree = Tree?.WithNumbers(number => number * factor),
                Constant = Constant * factor,
                Unit = unit,
            }
            : this;

    /// <inheritdoc cref="Variable.During"/>
    public SideModel? During(Func<long, long, bool> keeps) =>
        Variables.Select(variable => variable.During(keeps)).OfType<Variable>().ToList() is var kept
        && kept.Count == Variables.Count
            ? this with
            {
                Variables = kept,
            }
            : null;

    /// <summary>The side with its sampled values and its numbers rounded. Numbers of draws stay as they are.</summary>
    public SideModel Rounded(Converter<decimal, decimal> round) =>
        this with
        {
            Variables =
            [
                .. Variables.Select(
                    (variable, i) => Counts.Contains(i) || variable.Size == 0 ? variable : variable.Mapped(round)
                ),
            ],
            Tree = Tree?.WithNumbers(number => round(number)),
            Constant = round(Constant),
        };

    public SideModel WithTermsAtMost(decimal ceiling) =>
        this with
        {
            Variables =
            [
                .. Variables.Select((variable, i) => Counts.Contains(i) ? variable : variable.Capped(ceiling)),
            ],
        };

    /// <summary>
    /// A model with the same distribution once sums above the ceiling are moved onto it, but without the far outliers
    /// that would stretch the grid.
    /// </summary>
    public SideModel Capped(decimal ceiling)
    {
        if (Tree is not null)
            return this;
        decimal room = ceiling - Least;
        return this with
        {
            Variables = [.. Variables.Select(v => v.Capped(v.Values[0] + Math.Max(room, 0)))],
            Constant = Constant + Math.Min(room, 0),
        };
    }

    private static Node AsOne(Node node, bool isCount) => node is Number && !isCount ? new Number(0) : node;

    private void CheckCount(Node count)
    {
        var (least, greatest) = count.Range(RangeOf);
        var parts = count.All().Select(each => each.Node).ToList();
        decimal fraction = parts
            .SelectMany(part =>
                part is Leaf leaf ? Variables[leaf.Index].Values
                : part is Number number ? [number.Value]
                : []
            )
            .FirstOrDefault(value => value % 1 != 0);
        string which =
            $"In {TextFormat.Quote(Text)}, the number of draws that comes from {TextFormat.List(parts.OfType<Leaf>().Select(leaf => Variables[leaf.Index].Name))}";
        if (least < 0 || fraction != 0)
            throw new ConvStatException(
                ErrorId.InvalidCount,
                $"{which} has the value {TextFormat.Of(Decimals.Trim(least < 0 ? least : fraction))}. It must be a whole number, 0 or more. Give the number of draws first, as in repeat(Tries, Attempt), and name a mark such as -1 with -MissingValue."
            );
        if (greatest > Limits.Draws)
            throw new ConvStatException(
                ErrorId.TooManyDraws,
                $"{which} reaches {TextFormat.Of(Decimals.Trim(greatest))}, and the limit is {TextFormat.Count(Limits.Draws)}. Remove far outliers from it with -Where."
            );
    }
}

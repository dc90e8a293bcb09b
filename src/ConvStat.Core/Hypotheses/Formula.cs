using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Sides;

namespace ConvStat.Hypotheses;

/// <summary>A side as the user wrote it. A plain sum is its named terms with their coefficients, and a constant.</summary>
internal sealed record Formula(IReadOnlyList<(string Name, decimal Coefficient)> Terms, decimal Constant)
{
    /// <summary>Null for a plain sum. Otherwise the terms are its variables, and the constant is 0.</summary>
    public Node? Tree { get; private init; }

    public IEnumerable<string> VariableNames => Terms.Select(term => term.Name);

    /// <summary>Whether one row can give its value, as it can unless a variable is drawn several times.</summary>
    public bool HasValueInRow => Tree?.All().Any(each => each.Node is Drawn) != true;

    private Node AsTree =>
        Tree
        ?? new Combined(
            Combination.Sum,
            [.. Terms.Select((term, i) => new Multiple(term.Coefficient, new Leaf(i))), new Number(Constant)]
        );

    public static Formula SumOf(IEnumerable<string> names) => new([.. names.Select(name => (name, 1m))], 0);

    /// <param name="names">The name of each of the tree's variables.</param>
    public static Formula Of(IReadOnlyList<string> names, Node tree)
    {
        var coefficients = new decimal[names.Count];
        var plain = tree.WithoutMultiples(coefficients);
        (string, decimal)[] terms = [.. names.Select((name, i) => (name, Decimals.Trim(coefficients[i])))];
        return plain.All().Any(each => each.Node is Drawn or Combined { How: not Combination.Sum })
            ? new(terms, 0) { Tree = tree }
            : new(terms, Decimals.Trim(plain.Evaluate(_ => 0)));
    }

    /// <summary>Refuses a variable that stands twice, on one side or across both.</summary>
    public static void CheckDistinct(IEnumerable<Formula> sides)
    {
        var seen = new HashSet<string>(Names.Comparer);
        if (sides.SelectMany(side => side.VariableNames).FirstOrDefault(name => !seen.Add(name)) is { } repeated)
            throw UsedTwice(repeated, "");
    }

    /// <param name="place">Where it stands the second time, if that is known.</param>
    public static ConvStatException UsedTwice(string name, string place) =>
        new(
            ErrorId.DuplicateVariable,
            $"'{name}' is used twice{place}, but the terms must be independent. Use it once: 2*A is one draw doubled, repeat(2, A) the sum of two draws, and slowest(2, A) the greater of two."
        );

    /// <param name="samples">The sample of each term, in order.</param>
    /// <remarks>Terms in different units of time are converted to the finest of them.</remarks>
    public SideModel Bind(IReadOnlyList<DiscreteSample> samples)
    {
        var tree = Tree?.WithoutMultiples(new decimal[Terms.Count]);
        var counts = SideModel.CountsIn(tree);
        string?[] units =
        [
            .. samples.Select(
                (sample, i) => counts.Contains(i) ? null : TimeUnits.OfMultiple(sample.Unit, Terms[i].Coefficient)
            ),
        ];
        string? unit = TimeUnits.Finest(units);
        Variable[] variables =
        [
            .. samples.Select(
                (sample, i) => Variable.Of(sample, Terms[i].Coefficient * TimeUnits.Factor(units[i], unit))
            ),
        ];
        return new(ToString(), variables, Constant, tree)
        {
            Samples = samples,
            Formula = this,
            Unit = unit,
        };
    }

    public Formula Times(decimal factor) => Of([.. VariableNames], new Multiple(Decimals.Trim(factor), AsTree));

    public Formula Less(Formula other)
    {
        var subtracted = other.AsTree.Map((node, _) => node is Leaf leaf ? new Leaf(Terms.Count + leaf.Index) : node);
        return Of(
            [.. VariableNames, .. other.VariableNames],
            new Combined(Combination.Sum, [AsTree, new Multiple(-1, subtracted)])
        );
    }

    /// <summary>The sum of one value of each term.</summary>
    /// <param name="ceiling">The most that a term counts for.</param>
    public decimal Evaluate(decimal[] tuple, decimal? ceiling) =>
        Constant
        + tuple.Select((value, i) => Math.Min(value * Terms[i].Coefficient, ceiling ?? decimal.MaxValue)).Sum();

    public override string ToString() =>
        this is { Tree: null, Terms: [(var name, 1)], Constant: 0 } ? name : FormulaText.Of(AsTree, [.. VariableNames]);
}

namespace ConvStat.Sides;

/// <summary>How several values become one.</summary>
internal enum Combination
{
    Sum,
    Max,
    Min,
}

/// <summary>A side, or a part of one, as a tree.</summary>
internal abstract record Node
{
    /// <summary>This node and all below it, each with whether it stands where a number of draws is given.</summary>
    public IEnumerable<(Node Node, bool IsCount)> All(bool isCount = false) =>
        (
            this switch
            {
                Multiple multiple => multiple.Part.All(isCount),
                Combined combined => combined.Parts.SelectMany(part => part.All(isCount)),
                Drawn drawn => drawn.Count.All(isCount: true).Concat(drawn.Body.All(isCount)),
                _ => [],
            }
        ).Prepend((this, isCount));

    /// <summary>The same tree with each variable and each number replaced.</summary>
    /// <param name="replace">Also takes whether that stands where a number of draws is given.</param>
    public Node Map(Func<Node, bool, Node> replace, bool isCount = false) =>
        this switch
        {
            Multiple multiple => multiple with { Part = multiple.Part.Map(replace, isCount) },
            Combined combined => combined with
            {
                Parts = [.. combined.Parts.Select(part => part.Map(replace, isCount))],
            },
            Drawn drawn => new Drawn(
                drawn.How,
                drawn.Count.Map(replace, isCount: true),
                drawn.Body.Map(replace, isCount)
            ),
            _ => replace(this, isCount),
        };

    /// <summary>The same tree with its numbers in another unit. Numbers of draws have no unit, and stay.</summary>
    public Node WithNumbers(Func<decimal, decimal> convert) =>
        Map((node, isCount) => node is Number number && !isCount ? new Number(convert(number.Value)) : node);

    /// <summary>The same tree with every multiple moved onto its variables: <c>-max(A, B)</c> is <c>min(-A, -B)</c>.</summary>
    /// <param name="coefficients">Takes the coefficient of each variable.</param>
    public Node WithoutMultiples(decimal[] coefficients, decimal factor = 1)
    {
        if (this is Leaf leaf)
            coefficients[leaf.Index] = factor;
        return this switch
        {
            Number number => new Number(factor * number.Value),
            Multiple multiple => multiple.Part.WithoutMultiples(coefficients, factor * multiple.Factor),
            Combined(var how, var parts) => new Combined(
                Turned(how),
                [.. parts.Select(part => part.WithoutMultiples(coefficients, factor))]
            ),
            Drawn(var how, var count, var body) => new Drawn(
                Turned(how),
                count.WithoutMultiples(coefficients),
                body.WithoutMultiples(coefficients, factor)
            ),
            _ => this,
        };

        Combination Turned(Combination how) =>
            factor >= 0 || how == Combination.Sum ? how
            : how == Combination.Max ? Combination.Min
            : Combination.Max;
    }

    /// <summary>Bounds on the value of a tree without multiples, from those of its variables.</summary>
    public (decimal Least, decimal Greatest) Range(Func<int, (decimal Least, decimal Greatest)> ofVariable)
    {
        switch (this)
        {
            case Combined(var how, var parts):
                return parts
                    .Select(part => part.Range(ofVariable))
                    .Aggregate((a, b) => (Combine(how, a.Least, b.Least), Combine(how, a.Greatest, b.Greatest)));
            case Drawn drawn:
                var (count, (least, greatest)) = (drawn.Count.Range(ofVariable), drawn.Body.Range(ofVariable));
                var (fewest, most) =
                    drawn.How == Combination.Sum
                        ? (count.Least, Math.Max(1, count.Greatest))
                        : (Math.Min(1, count.Least), 1);
                return (Math.Min(fewest * least, most * least), Math.Max(fewest * greatest, most * greatest));
            case Number number:
                return (number.Value, number.Value);
            default:
                return ofVariable(((Leaf)this).Index);
        }
    }

    /// <summary>The value where each variable has a given one in all its draws. A number of draws may be an average.</summary>
    public decimal Evaluate(Func<int, decimal> variable) =>
        this switch
        {
            Number number => number.Value,
            Multiple multiple => multiple.Factor * multiple.Part.Evaluate(variable),
            Combined(var how, var parts) => parts
                .Select(part => part.Evaluate(variable))
                .Aggregate((a, b) => Combine(how, a, b)),
            Drawn(var how, var count, var body) => body.Evaluate(variable)
                * (how == Combination.Sum ? count.Evaluate(variable) : Math.Min(1, count.Evaluate(variable))),
            _ => variable(((Leaf)this).Index),
        };

    /// <summary>For each variable in turn, about how often it is drawn for one value of the tree.</summary>
    public IEnumerable<double> Draws(Func<int, decimal> mean, double times = 1) =>
        this switch
        {
            Leaf => [times],
            Combined combined => combined.Parts.SelectMany(part => part.Draws(mean, times)),
            Drawn(_, var count, var body) => count
                .Draws(mean, times)
                .Concat(body.Draws(mean, times * (double)count.Evaluate(mean))),
            _ => [],
        };

    public static decimal Combine(Combination how, decimal a, decimal b) =>
        how == Combination.Sum ? a + b
        : how == Combination.Max ? Math.Max(a, b)
        : Math.Min(a, b);
}

/// <summary>One draw of a variable. The variables are numbered in the order in which they are written.</summary>
internal sealed record Leaf(int Index) : Node;

internal sealed record Number(decimal Value) : Node;

/// <summary>A part times a number, as the user wrote it. A side that is bound to its samples has none.</summary>
internal sealed record Multiple(decimal Factor, Node Part) : Node;

/// <summary>The sum, the greatest or the least of some independent parts.</summary>
internal sealed record Combined(Combination How, IReadOnlyList<Node> Parts) : Node;

/// <summary>The sum, the greatest or the least of a number of independent draws of one part. No draws give 0.</summary>
internal sealed record Drawn(Combination How, Node Count, Node Body) : Node;

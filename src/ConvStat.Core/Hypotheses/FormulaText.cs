using System.Text;
using ConvStat.Numerics;
using ConvStat.Sides;

namespace ConvStat.Hypotheses;

/// <summary>Writes a side so that <see cref="FormulaParser"/> reads it back.</summary>
internal static class FormulaText
{
    /// <summary>The functions of a side: how each combines values, and whether those are several draws of one part.</summary>
    public static IReadOnlyList<(string Name, Combination How, bool IsOfDraws)> Functions { get; } =
    [
        ("max", Combination.Max, false),
        ("min", Combination.Min, false),
        ("repeat", Combination.Sum, true),
        ("slowest", Combination.Max, true),
        ("fastest", Combination.Min, true),
    ];

    public static string Of(Node tree, IReadOnlyList<string> names)
    {
        var text = new StringBuilder();
        foreach (var (factor, part) in Terms(tree, 1))
        {
            string size = TextFormat.Of(Decimals.Trim(Math.Abs(factor)));
            string term = part switch
            {
                Leaf leaf => Name(names[leaf.Index]),
                Combined(var how, var parts) => Call(how, isOfDraws: false, parts),
                Drawn(var how, var count, var body) => Call(how, isOfDraws: true, [count, body]),
                _ => "",
            };
            text.Append(text.Length == 0 ? (factor < 0 ? "-" : "") : (factor < 0 ? " - " : " + "))
                .Append(
                    part is Number ? size
                    : size == "1" ? term
                    : $"{size}*{term}"
                );
        }

        return text.Length == 0 ? "0" : text.ToString();

        string Call(Combination how, bool isOfDraws, IEnumerable<Node> parts) =>
            $"{Functions.First(each => (each.How, each.IsOfDraws) == (how, isOfDraws)).Name}({string.Join(", ", parts.Select(part => Of(part, names)))})";
    }

    /// <summary>The terms of a sum with its brackets multiplied out. A number's factor is its value.</summary>
    private static IEnumerable<(decimal Factor, Node Part)> Terms(Node node, decimal factor) =>
        node switch
        {
            Multiple multiple => Terms(multiple.Part, factor * multiple.Factor),
            Combined(Combination.Sum, var parts) => parts.SelectMany(part => Terms(part, factor)),
            Number number => factor * number.Value == 0 ? [] : [(factor * number.Value, node)],
            _ => [(factor, node)],
        };

    private static string Name(string name) =>
        name.All(c => char.IsLetterOrDigit(c) || c is '_' or '.') && !name.All(c => char.IsDigit(c) || c == '.')
            ? name
            : $"[{name.Replace("]", "]]")}]";
}

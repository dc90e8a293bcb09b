using System.Globalization;
using System.Text.RegularExpressions;
using ConvStat.Numerics;

namespace ConvStat.Hypotheses;

/// <summary>Reads a side such as <c>Dns, Connect</c> or <c>2*A - [Retry count] + 1</c>.</summary>
internal static class FormulaParser
{
    private const string Factor = @"\s*(?<factor>\[(?:[^\]]|\]\])+\]|(?>[^-+*\[\]\s](?:[^-+*\[\]]*[^-+*\[\]\s])?))\s*";

    private static readonly Regex Term = new($@"\G(?<sign>(?:\s*[-+])*){Factor}(?:\*{Factor})*(?=[-+]|$)");

    /// <summary>Every name that the parts could mean, before the variables are known.</summary>
    public static IEnumerable<string> PossibleNames(IEnumerable<string> parts) =>
        parts.SelectMany(part =>
            Term.Matches(part).Cast<Match>().SelectMany(Factors).Select(NameIn).Prepend(Names.Clean(part))
        );

    /// <summary>The number of variables in a side as a formula prints it.</summary>
    public static int CountVariables(string text) =>
        Term.Matches(text)
            .Cast<Match>()
            .Count(term => Factors(term).Any(factor => !factor.All(c => char.IsDigit(c) || c == '.')));

    /// <param name="known">The variables' names. The formula spells them as they do.</param>
    public static Formula Parse(IEnumerable<string> parts, IReadOnlyList<string> known)
    {
        var terms = new List<(string, decimal)>();
        decimal constant = 0;
        foreach (string part in parts)
        {
            if (Names.IndexOf(known, Names.Clean(part)) is >= 0 and int exact)
            {
                terms.Add((known[exact], 1));
                continue;
            }
            var matches = Term.Matches(part).Cast<Match>().ToList();
            if (matches.Count == 0 || matches.Sum(match => match.Length) != part.Length)
                throw Invalid(
                    part,
                    "is neither a variable nor a sum of terms. Write it like '2*A - [Retry count] + 1'"
                );
            foreach (var match in matches)
            {
                var (name, number) = ReadTerm(match, part);
                if (name is null)
                    constant += number;
                else
                    terms.Add((Resolve(name, known, part), Decimals.Trim(number)));
            }
        }
        return terms.Count > 0
            ? new(terms, Decimals.Trim(constant))
            : throw Invalid(
                string.Join(", ", parts),
                $"names no variable. Each side needs at least one of: {TextFormat.List(known)}"
            );
    }

    private static (string? Name, decimal Number) ReadTerm(Match match, string part)
    {
        string? name = null;
        decimal number = match.Groups["sign"].Value.Count(c => c == '-') % 2 == 0 ? 1 : -1;
        foreach (string factor in Factors(match))
        {
            if (
                decimal.TryParse(
                    factor,
                    NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out decimal value
                )
            )
                number *= value;
            else
                name = name is null
                    ? NameIn(factor)
                    : throw Invalid(part, "multiplies two variables. Only sums of multiples can be tested");
        }

        return (name, number);
    }

    private static string Resolve(string name, IReadOnlyList<string> known, string part) =>
        Names.IndexOf(known, name) is >= 0 and int index
            ? known[index]
            : throw new ConvStatException(
                ErrorId.UnknownVariable,
                $"There is no variable {TextFormat.Quote(name)}. The known ones are: {TextFormat.List(known, 50)}."
                    + (
                        name == part
                            ? " If the names are the values of a column, give -NameProperty and -ValueProperty where the rows are read."
                            : " In an expression, write a multiple as 2*A, and put a name that holds a sign in brackets: [web-01]."
                    )
            );

    private static IEnumerable<string> Factors(Match match) =>
        match.Groups["factor"].Captures.Cast<Capture>().Select(capture => capture.Value);

    private static string NameIn(string factor) =>
        Names.Clean(factor[0] == '[' ? factor[1..^1].Replace("]]", "]") : factor);

    private static ConvStatException Invalid(string text, string fault) =>
        new(ErrorId.InvalidExpression, $"{TextFormat.Quote(text)} {fault}.");
}

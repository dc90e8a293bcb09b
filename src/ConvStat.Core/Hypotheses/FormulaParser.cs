using System.Globalization;
using System.Text.RegularExpressions;
using ConvStat.Sides;

namespace ConvStat.Hypotheses;

/// <summary>Reads a side such as <c>2*A - [Retry count] + 1</c> or <c>max(Db, Cache) + repeat(Tries, Attempt)</c>.</summary>
internal sealed class FormulaParser
{
    /// <summary>A name without square brackets may hold this many round ones and commas, as <c>max(ms)</c> does.</summary>
    private const int MostMarksInName = 8;

    private const string Example = "Write it like '2*A - [Retry count] + 1' or 'max(A, B) + C'";

    private static readonly Regex Bracketed = new(@"\[(?:[^\]]|\]\])+\]");

    private readonly IReadOnlyList<string> known;
    private readonly HashSet<string> knownSet;
    private readonly bool takesAnyName;
    private readonly List<string> names = [];
    private ConvStatException? usedTwice;
    private string text = "";
    private int at;

    private FormulaParser(IReadOnlyList<string> known, bool takesAnyName) =>
        (this.known, knownSet, this.takesAnyName) = (known, new(known, Names.Comparer), takesAnyName);

    /// <summary>The next character that is no space.</summary>
    private char? Next
    {
        get
        {
            while (at < text.Length && char.IsWhiteSpace(text[at]))
                at++;
            return at < text.Length ? text[at] : null;
        }
    }

    /// <summary>Every name that the parts could mean, before the variables are known.</summary>
    public static IEnumerable<string> PossibleNames(IEnumerable<string> parts) =>
        parts
            .SelectMany(part =>
                (IEnumerable<string>)
                    [
                        part,
                        .. Bracketed.Matches(part).Cast<Match>().Select(match => Unbracketed(match.Value)),
                        .. from start in Enumerable.Range(0, part.Length)
                        where start == 0 || part[start - 1] is '+' or '-' or '*' or '(' or ','
                        from end in NameEnds(part, start)
                        select part[start..end],
                    ]
            )
            .Select(Names.Clean)
            .Where(name => name.Length > 0)
            .Distinct();

    /// <param name="known">The variables' names. The formula spells them as they do.</param>
    /// <param name="takesAnyName">Whether other names are variables too, and any may stand twice.</param>
    public static Formula Parse(IEnumerable<string> parts, IReadOnlyList<string> known, bool takesAnyName = false)
    {
        var parser = new FormulaParser(known, takesAnyName);
        var tree = new Combined(Combination.Sum, [.. parts.Select(parser.ReadPart)]);
        if (parser.usedTwice is { } fault)
            throw fault;
        return parser.names.Count > 0
            ? Formula.Of(parser.names, tree)
            : throw new ConvStatException(
                ErrorId.InvalidExpression,
                $"{TextFormat.Quote(string.Join(", ", parts))} names no variable. Each side needs at least one{(known.Count == 0 ? "" : $" of: {TextFormat.List(known)}")}."
            );
    }

    /// <summary>The variables that give numbers of draws, before the variables are known.</summary>
    public static IEnumerable<string> CountsIn(string part)
    {
        try
        {
            var formula = Parse([part], [], takesAnyName: true);
            return SideModel.CountsIn(formula.Tree).Select(index => formula.Terms[index].Name);
        }
        catch (ConvStatException)
        {
            return []; // The fault is reported once the variables are known.
        }
    }

    /// <summary>The places at which a name without square brackets could end, the nearest first.</summary>
    private static IEnumerable<int> NameEnds(string text, int start)
    {
        for (int end = start, marks = 0; marks <= MostMarksInName; end++)
        {
            bool isLast = end == text.Length || text[end] is '+' or '-' or '*' or '[' or ']';
            marks += isLast || text[end] is not ('(' or ')' or ',') ? 0 : 1;
            if (isLast || text[end] is ')' or ',')
                yield return end;
            if (isLast)
                yield break;
        }
    }

    private static string Unbracketed(string name) => name[1..^1].Replace("]]", "]");

    private Node ReadPart(string part)
    {
        (text, at) = (part, 0);
        if (knownSet.Contains(Names.Clean(part)))
            return Variable(part, 0);
        var sum = ReadSum(depth: 0);
        return Next is null
            ? sum
            : throw Invalid(
                Next == ')' ? "closes a bracket that is not open" : "is neither a variable nor a sum of terms",
                at,
                Example
            );
    }

    private Node ReadSum(int depth)
    {
        if (depth > Limits.Nesting)
            throw Invalid(
                $"has more than {TextFormat.Of(Limits.Nesting)} brackets inside each other",
                at - 1,
                "Give a function all its parts at once, as in max(A, B, C)",
                ErrorId.NestingTooDeep
            );
        List<Node> terms = [ReadTerm(depth)];
        while (Next is '+' or '-')
            terms.Add(ReadTerm(depth));
        return terms is [var only] ? only : new Combined(Combination.Sum, terms);
    }

    private Node ReadTerm(int depth)
    {
        decimal factor = 1;
        for (; Next is '+' or '-'; at++)
            factor = Next == '-' ? -factor : factor;
        Node? part = null;
        do
        {
            var (start, before) = (Next is null ? text.Length : at, names.Count);
            var read = ReadFactor(depth);
            if (names.Count == before)
                factor *= read.Evaluate(_ => 0);
            else
                part = part is null
                    ? read
                    : throw Invalid(
                        "multiplies two variables",
                        start,
                        "For the sum of N draws of A, write repeat(N, A)"
                    );
        } while (Skip('*'));
        return part is null ? new Number(factor)
            : factor == 1 ? part
            : new Multiple(factor, part);
    }

    private Node ReadFactor(int depth)
    {
        int start = Next is null ? text.Length : at;
        if (Next == '[')
            return Bracketed.Match(text, start) is { Success: true } name && name.Index == start
                ? Variable(Unbracketed(name.Value), start, start + name.Length)
                : throw Invalid("has a square bracket that does not close", start, Example);

        // A number wins over a variable of that name, and a variable over a function.
        int[] ends = [.. NameEnds(text, start)];
        if (
            ends.Length > 0
            && decimal.TryParse(
                text[start..ends[0]].Trim(),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out decimal value
            )
        )
        {
            at = ends[0];
            return new Number(value);
        }

        int balanced = Array.Find(ends, end =>
            text[start..end].Count(c => c == '(') == text[start..end].Count(c => c == ')')
            && (depth > 0 || end == ends[^1])
        );
        if (
            ends.OrderBy(end => end != balanced).FirstOrDefault(end => knownSet.Contains(Names.Clean(text[start..end])))
            is > 0
                and int knownEnd
        )
            return Variable(text[start..knownEnd], start, knownEnd);
        if (Skip('('))
            return Closed(ReadSum(depth + 1), start);

        string word = Regex.Match(text[start..Math.Min(text.Length, start + 60)], @"\A(\w+)\s*\(").Groups[1].Value;
        var function = FormulaText.Functions.FirstOrDefault(each => Names.Same(each.Name, word));
        if (
            function.Name is not null
            && !(takesAnyName && balanced > 0 && text.IndexOf(',', start, balanced - start) < 0)
        )
            return ReadCall(function, start, depth + 1);
        if (word.Length > 0 && !(takesAnyName && balanced > 0))
            throw Invalid(
                $"has {TextFormat.Quote(word)}, which is neither a function nor a variable,",
                start,
                $"The functions are {TextFormat.List(FormulaText.Functions.Select(each => each.Name))}{(known.Count == 0 ? "" : $", and the variables {TextFormat.List(known, 50)}")}",
                balanced > 0 && text[start + word.Length] != '(' ? ErrorId.UnknownVariable : ErrorId.InvalidExpression
            );
        return balanced > start && Names.Clean(text[start..balanced]).Length > 0
            ? Variable(text[start..balanced], start, balanced)
            : throw Invalid("is neither a variable nor a sum of terms", start, Example);
    }

    private Node ReadCall((string Name, Combination How, bool IsOfDraws) function, int start, int depth)
    {
        int open = text.IndexOf('(', start),
            before = names.Count;
        at = open + 1;
        List<Node> parts = [ReadSum(depth)];
        if (function.IsOfDraws && names.Count == before)
            CheckCount(parts[0].Evaluate(_ => 0), open + 1);
        while (Skip(','))
            parts.Add(ReadSum(depth));
        return Closed<Node>(
            (function.IsOfDraws, parts) switch
            {
                (true, [var count, var body]) => new Drawn(function.How, count, body),
                (false, [_, _, ..]) => new Combined(function.How, parts),
                _ when Next != ')' => parts[0],
                _ => throw Invalid(
                    $"gives {function.Name} {TextFormat.Counted(parts.Count, "part")}",
                    start,
                    function.IsOfDraws
                        ? $"Give the number of draws and what is drawn, as in {function.Name}(3, A)"
                        : $"Give it two or more, as in {function.Name}(A, B)"
                ),
            },
            open
        );
    }

    private void CheckCount(decimal count, int place)
    {
        if (count < 0 || count % 1 != 0)
            throw Invalid($"asks for {TextFormat.Of(count)} draws", place, "Give a whole number, 0 or more");
        if (count > Limits.Draws)
            throw Invalid(
                $"asks for {TextFormat.Of(count)} draws",
                place,
                $"The limit is {TextFormat.Count(Limits.Draws)}",
                ErrorId.TooManyDraws
            );
    }

    private T Closed<T>(T inside, int open) =>
        Skip(')')
            ? inside
            : throw Invalid(
                "has a bracket that does not close",
                open,
                Next is null ? "Add a ) at the end" : $"Add a ) before character {TextFormat.Of(at + 1)}"
            );

    private Leaf Variable(string written, int start, int end = 0)
    {
        string name = Names.Clean(written);
        if (!takesAnyName && !knownSet.Contains(name))
            throw new ConvStatException(
                ErrorId.UnknownVariable,
                $"There is no variable {TextFormat.Quote(name)}. The known ones are: {TextFormat.List(known, 50)}."
                    + (
                        name == text
                            ? " If the names are the values of a column, give -NameProperty and -ValueProperty where the rows are read."
                            : " In an expression, write a multiple as 2*A, and put a name that holds a sign in brackets: [web-01]."
                    )
            );
        if (!takesAnyName && end > 0 && Names.IndexOf(names, name) >= 0)
            usedTwice ??= Formula.UsedTwice(name, $" in {TextFormat.Quote(text)}, again{Place(start)}");
        names.Add(knownSet.Contains(name) ? known[Names.IndexOf(known, name)] : name);
        at = end;
        return new(names.Count - 1);
    }

    private bool Skip(char sign)
    {
        bool isThere = Next == sign;
        at += isThere ? 1 : 0;
        return isThere;
    }

    private string Place(int place) =>
        place >= text.Length
            ? " at its end"
            : $" at character {TextFormat.Of(place + 1)}, {TextFormat.Quote(text[place..])}";

    private ConvStatException Invalid(string fault, int place, string remedy, ErrorId id = ErrorId.InvalidExpression) =>
        new(id, $"{TextFormat.Quote(text)} {fault}{Place(place)}. {remedy}.");
}

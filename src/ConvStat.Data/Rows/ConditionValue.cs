using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Rows;

/// <summary>One value that a condition compares with, as PowerShell would read it.</summary>
/// <param name="IsQuoted">A quoted value is equal only to the same text, even where it looks like a number.</param>
internal sealed record ConditionValue(string Text, bool IsQuoted = false)
{
    private const string Quotes = "'\u2018\u2019",
        DoubleQuotes = "\"\u201C\u201D";

    private const string HowToCombine =
        "Where all must hold, give the conditions as a list, as in -Where 'status -lt 500', 'method -eq GET'. For one value or another, write 'status -in 200, 304'";

    private static readonly Regex Item = new(
        $@"\G\s*(?:[{Quotes}](?<single>(?:[^{Quotes}]|[{Quotes}]{{2}})*)[{Quotes}]|[{DoubleQuotes}](?<double>(?:[^{DoubleQuotes}]|[{DoubleQuotes}]{{2}})*)[{DoubleQuotes}]|(?<bare>[^,\s{Quotes}{DoubleQuotes}][^,]*?))\s*(?:,(?!\s*\z)|\z)"
    );

    private static readonly Regex Literal = new(
        @"\A(?<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|0x[0-9a-f]{1,7})(?<size>[kmgtp]b)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    /// <summary>A number or a duration. $true is 1 and $false is 0.</summary>
    public Reading Number { get; private init; }

    /// <summary>For a range such as 500..599, its other end.</summary>
    public decimal? UpTo { get; private init; }

    /// <summary>Whether it is a class of numbers as people write it, such as 5xx or 500-599. No number is equal to such text.</summary>
    public bool NamesNumbers { get; } = !IsQuoted && Regex.IsMatch(Text, @"\A[0-9]+(?:[xX]+|[*?+]+|[-\u2013][0-9]+)\z");

    /// <summary>Reads what follows the operator.</summary>
    /// <param name="isPattern">Whether the values are wildcards or regular expressions, in which most signs mean something.</param>
    /// <param name="refuse">Makes the error for a fault.</param>
    public static List<ConditionValue> ListOf(string text, bool isPattern, Func<string, ConvStatException> refuse)
    {
        string list = Regex.Match(
            text,
            isPattern ? $@"\A@?\((\s*[{Quotes}{DoubleQuotes}].*)\)\z" : @"\A@?\((.*)\)\z",
            RegexOptions.Singleline
        )
            is { Success: true } inner
            ? inner.Groups[1].Value
            : text;
        var items = Item.Matches(list).Cast<Match>().ToList();
        return items.Count > 0 && items.Sum(item => item.Length) == list.Length
            ? items.ConvertAll(item =>
                item.Groups["single"].Success
                    ? Quoted(Regex.Replace(item.Groups["single"].Value, $"[{Quotes}]([{Quotes}])", "$1"))
                : !item.Groups["double"].Success ? Bare(item.Groups["bare"].Value, isPattern, refuse)
                : Regex.IsMatch(item.Groups["double"].Value, @"`|\$[\w({]")
                    ? throw refuse(
                        "has a variable or a backtick in double quotes, which nothing here expands. Put the whole condition in double quotes, and the value in single ones"
                    )
                : Quoted(Regex.Replace(item.Groups["double"].Value, $"[{DoubleQuotes}]([{DoubleQuotes}])", "$1"))
            )
            : throw refuse($"has more after its value, or a quote that does not close. {HowToCombine}");
    }

    public static ConditionValue Bare(string text, bool isPattern, Func<string, ConvStatException> refuse)
    {
        if (
            Regex.IsMatch(
                text,
                @"(\A|[\s)'""])[-\u2013](and|or|xor|not|band|bor|f|as|is|isnot|join|[ci]?(not)?(eq|ne|gt|ge|lt|le|like|match|in|contains|replace|split))(\s|\(|\z)|\s(&&|\|\|?)\s",
                RegexOptions.IgnoreCase
            )
        )
            throw refuse($"is more than one comparison. {HowToCombine}");
        if (!isPattern && Array.IndexOf(["$FALSE", "$TRUE", "$NULL"], text.ToUpperInvariant()) is >= 0 and int word)
            return word == 2 ? new("") : new(text[1..]) { Number = new(ValueKind.Number, word) };
        if (Regex.IsMatch(text, @"\$[\w({]"))
            throw refuse(
                "holds a variable, which is not expanded inside single quotes. Put the condition in double quotes"
            );
        if (isPattern)
            return new(text);
        if (Regex.Match(text, @"\A\(?(-?[0-9]{1,9})\s*\.\.\s*(-?[0-9]{1,9})\)?\z") is { Success: true } range)
        {
            var (first, second) = (
                NumberText.ReadInvariant(range.Groups[1].Value).Value,
                NumberText.ReadInvariant(range.Groups[2].Value).Value
            );
            return new(text)
            {
                Number = new(ValueKind.Number, Math.Min(first, second)),
                UpTo = Math.Max(first, second),
            };
        }

        if (
            Literal.Match(text) is { Success: true } literal
            && literal.Groups["number"].Value.ToUpperInvariant() is var digits
            && (
                digits.StartsWith("0X", StringComparison.Ordinal)
                    ? new Reading(ValueKind.Number, Convert.ToInt32(digits[2..], 16))
                    : NumberText.ReadInvariant(digits)
            )
                is { IsNumber: true } number
        )
            return new(text)
            {
                Number = new(
                    ValueKind.Number,
                    number.Value
                        * (
                            literal.Groups["size"].Success
                                ? 1L << (10 * (1 + "KMGTP".IndexOf(char.ToUpperInvariant(text[^2]))))
                                : 1
                        )
                ),
            };
        if (
            FieldReader.ReadAsNamed(text) is { IsNumber: true } reading
            && (reading.IsDuration || char.IsLetter(text[0]))
        )
            return new(text) { Number = reading };
        return
            !TimeText.Read(text.AsSpan(), null).IsTime
            && Regex.IsMatch(
                text,
                @"[(){};|`]|\A(\[|@|!)|\A[-+]?[0-9.]+(\.\.|\s*[-+*/%]\s+|\s+[-+*/%0-9]|[+*%][0-9]|(d|u?l|u?y|n|u)\z)",
                RegexOptions.IgnoreCase
            )
            ? throw refuse(
                $"has {TextFormat.Quote(text)}, which is code and not a value. Compute it first, and put the condition in double quotes. If it is text, put it in quotes"
            )
            : new(text);
    }

    private static ConditionValue Quoted(string text) =>
        new(text, IsQuoted: true) { Number = FieldReader.ReadAsNamed(text) };
}

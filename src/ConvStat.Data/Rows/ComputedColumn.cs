using ConvStat.Hypotheses;

namespace ConvStat.Data.Rows;

/// <summary>A column such as <c>Rest = Total - Dns - Connect</c>, which is computed in each row. It can also be a condition.</summary>
/// <param name="Text">As it was given. A column of exactly this name is read in its place.</param>
internal sealed record ComputedColumn(string Text, string Name, string Expression)
{
    private readonly Formula? formula = TryParse(Expression, out _);

    /// <summary>For a column that is 1 where a condition holds, and 0 where it does not.</summary>
    public RowCondition? Condition { get; private init; }

    /// <summary>Every column that it could be made of.</summary>
    public IEnumerable<string> PossibleParts =>
        Condition is not null ? [Condition.Column] : FormulaParser.PossibleNames([Expression]);

    /// <returns>Null for a plain name.</returns>
    public static ComputedColumn? Parse(string text, ConditionContext context) =>
        text.IndexOf('=') is > 0 and int sign
        && Names.Clean(text[..sign]) is { Length: > 0 } name
        && Names.Clean(text[(sign + 1)..]) is { Length: > 0 } expression
            ? new(text, name, expression)
            {
                Condition = RowCondition.IsCondition(expression) ? new(expression, context) : null,
            }
            : null;

    /// <summary>What it is among some columns, which may lack its parts. Null for an expression that is no sum.</summary>
    public Formula? In(IReadOnlyList<string> headings) =>
        Condition is not null ? Formula.SumOf([Condition.Column])
        : Names.IndexOf(headings, Expression) >= 0 ? Formula.SumOf([Expression])
        : formula;

    /// <summary>The error for columns that it cannot be computed from.</summary>
    public ConvStatException Fault(IReadOnlyList<string> headings) =>
        Condition is not null ? Layout.MissingProperty(Condition.Column, headings)
        : TryParse(Expression, out var fault) is null ? fault!
        : Layout
            .MissingProperty(
                formula!.VariableNames.FirstOrDefault(name => Names.IndexOf(headings, name) < 0) ?? Text,
                headings
            )
            .With(
                $"It is a part of {TextFormat.Quote(Text)}, "
                    + (
                        Expression.IndexOfAny(['/', '(']) >= 0
                            ? "which can only add and subtract multiples of columns, as in 0.001*A - 0.001*B, and take their max and min."
                            : "where a name that holds a sign goes in brackets, as in [time-taken]."
                    )
            );

    private static Formula? TryParse(string expression, out ConvStatException? fault)
    {
        try
        {
            fault = null;
            return FormulaParser.Parse([expression], [], takesAnyName: true) is { HasValueInRow: true } parsed
                ? parsed
                : throw new ConvStatException(
                    ErrorId.InvalidExpression,
                    $"{TextFormat.Quote(expression)} draws a variable several times, and a row holds only one value of it. Give it as a side of a test. A computed column takes max and min."
                );
        }
        catch (ConvStatException found)
        {
            fault = found;
            return null;
        }
    }
}

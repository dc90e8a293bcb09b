using ConvStat.Results;
using ConvStat.Samples;

namespace ConvStat.Verdicts;

/// <summary>What a result's sides and values are called. Only times are slower, have stages, or time out.</summary>
internal sealed class Vocabulary(TestResultData result)
{
    public string Subject => result.Sign > 0 ? result.SideNames.Left : result.SideNames.Right;

    public string Reference => result.Sign > 0 ? result.SideNames.Right : result.SideNames.Left;

    /// <summary>The reference after "than" or "against", where a side's own baseline needs no name.</summary>
    public string Than => Reference == $"baseline {Subject}" ? "in the baseline" : Reference;

    /// <summary>The same after a value.</summary>
    public string For => Than == Reference ? $"for {Reference}" : Than;

    public static string Number(double value) => TextFormat.Number(value, 3);

    /// <summary>Two numbers, with as many digits as tell them apart.</summary>
    public static (string Own, string Other) Apart(double own, double other, int digits = 3)
    {
        while (
            digits < 12
            && Math.Abs(own - other) > 1e-9
            && TextFormat.Number(own, digits) == TextFormat.Number(other, digits)
        )
            digits++;
        return (TextFormat.Number(own, digits), TextFormat.Number(other, digits));
    }

    /// <summary>A number's text with the unit after it, where that is known.</summary>
    public string WithUnit(string number) => result.Unit is null ? number : $"{number} {result.Unit}";

    public string Amount(double value) =>
        result.IsFromCheck ? TimeUnits.Readable(value, result.Unit) : WithUnit(Number(value));

    public string Value(decimal value) => WithUnit(TextFormat.Of(value));

    /// <summary>Such as "30 ms slower" or "2 lower".</summary>
    public string Moved(double excess) =>
        $"{Amount(Math.Abs(excess))} {Comparative(excess > 0, result.AreTimes && result.Question == Question.Baseline)}";

    public static string Comparative(bool isHigher, bool isSpeed) =>
        isSpeed ? (isHigher ? "slower" : "faster")
        : isHigher ? "higher"
        : "lower";
}

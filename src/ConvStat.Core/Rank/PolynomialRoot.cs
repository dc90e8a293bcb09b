using System.Numerics;

namespace ConvStat;

/// <summary>A root of a variable's probability generating polynomial.</summary>
public sealed class PolynomialRoot
{
    internal PolynomialRoot(string variable, Complex value)
    {
        Variable = variable;
        Real = value.Real;
        Imaginary = value.Imaginary;
    }

    public string Variable { get; }

    public double Real { get; }

    public double Imaginary { get; }

    public override string ToString() =>
        $"{Variable}: {TextFormat.Number(Real)}"
        + (Imaginary == 0 ? "" : $"{(Imaginary > 0 ? "+" : "")}{TextFormat.Number(Imaginary)}i");
}

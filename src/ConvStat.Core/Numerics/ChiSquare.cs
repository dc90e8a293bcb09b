using MathNet.Numerics;

namespace ConvStat.Numerics;

/// <summary>The chi-square distribution, guarded where MathNet gives NaN or throws.</summary>
internal static class ChiSquare
{
    /// <summary>The probability of at least <paramref name="statistic"/>; 1 without degrees of freedom.</summary>
    public static double Tail(double statistic, double degrees)
    {
        if (statistic > 1e100)
            return 0;
        if (statistic <= 0 || degrees <= 0)
            return 1;
        return Math.Max(0, Math.Min(1, SpecialFunctions.GammaUpperRegularized(degrees / 2, statistic / 2)));
    }

    /// <summary>The statistic whose tail is <paramref name="alpha"/>, to about ten digits.</summary>
    public static double Critical(double alpha, double degrees)
    {
        double low = 0,
            high = degrees + 1;
        while (Tail(high, degrees) > alpha)
            (low, high) = (high, 2 * high);
        while (high - low > 1e-10 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = Tail(middle, degrees) > alpha ? (middle, high) : (low, middle);
        }
        return high;
    }
}

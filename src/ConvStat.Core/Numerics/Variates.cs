using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace ConvStat.Numerics;

/// <summary>Binomial and hypergeometric draws whose cost does not grow with the number of trials.</summary>
internal static class Variates
{
    /// <summary>A binomial with a smaller mean than this is drawn by adding up its masses from 0.</summary>
    public const double MostMeanByInversion = 10;

    /// <summary>That sum stops at a mass below this.</summary>
    public const double LeastInvertedMass = 1e-18;

    private static readonly double[] SmallStirlingErrors =
    [
        .. Enumerable
            .Range(1, 16)
            .Select(n => SpecialFunctions.GammaLn(n) - (n - 0.5) * Math.Log(n) + n - 0.5 * Math.Log(2 * Math.PI)),
    ];

    [MethodImpl(Jit.Hot)]
    public static long Binomial(ref RandomStream random, long trials, double p)
    {
        double rarer = p <= 0.5 ? p : 1 - p;
        long count =
            trials == 0 || rarer <= 0 ? 0
            : trials * rarer < MostMeanByInversion ? ByInversion(ref random, trials, rarer)
            : ByRejection(ref random, trials, rarer);
        return p <= 0.5 ? count : trials - count;
    }

    /// <summary>How many good items there are among some drawn without replacement.</summary>
    public static long Hypergeometric(ref RandomStream random, long good, long bad, long draws)
    {
        // Mark every item with the same chance. The marked ones are a uniform subset: take them all if they fit, and
        // otherwise draw from them alone. Each round leaves about the square root of the problem.
        long taken = 0;
        while (draws > 0 && good > 0 && bad > 0 && draws < good + bad)
        {
            if (draws == 1)
                return taken + (random.NextUniform() * (good + bad) < good ? 1 : 0);
            double share = Math.Min((double)draws / (good + bad), 1 - 1e-9);
            long markedGood = Binomial(ref random, good, share),
                markedBad = Binomial(ref random, bad, share);
            if (markedGood + markedBad > draws)
            {
                (good, bad) = (markedGood, markedBad);
                continue;
            }
            taken += markedGood;
            draws -= markedGood + markedBad;
            (good, bad) = (good - markedGood, bad - markedBad);
        }
        return taken + Math.Min(good, draws);
    }

    /// <summary>The logarithm of 1 + x, accurate for small x.</summary>
    public static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
    }

    [MethodImpl(Jit.Hot)]
    private static long ByInversion(ref RandomStream random, long trials, double p)
    {
        double odds = p / (1 - p),
            mass = Math.Exp(trials * LogOnePlus(-p)),
            rest = random.NextUniform();
        long count = 0;
        while (rest > mass && count < trials && mass > LeastInvertedMass)
        {
            rest -= mass;
            mass *= odds * (trials - count) / ++count;
        }
        return count;
    }

    /// <summary>Hörmann's transformed rejection with a squeeze (BTRS, 1993), for a mean of at least 10.</summary>
    [MethodImpl(Jit.Hot)]
    private static long ByRejection(ref RandomStream random, long trials, double p)
    {
        double n = trials,
            deviation = Math.Sqrt(n * p * (1 - p));
        double b = 1.15 + 2.53 * deviation,
            a = -0.0873 + 0.0248 * b + 0.01 * p;
        while (true)
        {
            double u = random.NextUniform() - 0.5,
                v = random.NextUniform(),
                edge = 0.5 - Math.Abs(u);
            double k = Math.Floor((2 * a / edge + b) * u + n * p + 0.5);
            if (edge >= 0.07 && v * b <= 0.92 * b - 4.2)
                return (long)k;
            if (k < 0 || k > n)
                continue;
            double height = Math.Log(v * (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b));
            if (IsUnderMass(height, k, n, p))
                return (long)k;
        }
    }

    /// <summary>Whether a height is below the log of the binomial mass at k, relative to the mode's.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool IsUnderMass(double height, double k, double n, double p)
    {
        double mode = Math.Floor((n + 1) * p),
            variance = n * p * (1 - p),
            away = Math.Abs(k - mode);
        if (away > 15 && away < variance / 2 - 1)
        {
            double normal = -away * away / (2 * variance);
            double error = away / variance * (((away / 3 + 0.625) * away + 1.0 / 6) / variance + 0.5);
            if (Math.Abs(height - normal) > error)
                return height < normal;
        }
        double shift = k - mode;
        return height
            <= shift * Math.Log(p / (1 - p) * (n - k + 1) / (k + 1))
                - (mode + 0.5) * LogOnePlus(shift / (mode + 1))
                - (n - mode + 0.5) * LogOnePlus(-shift / (n - mode + 1))
                + StirlingError(mode)
                + StirlingError(n - mode)
                - StirlingError(k)
                - StirlingError(n - k);
    }

    /// <summary>What Stirling's formula at k + 1 leaves out of the logarithm of k factorial.</summary>
    private static double StirlingError(double k)
    {
        if (k < SmallStirlingErrors.Length)
            return SmallStirlingErrors[(int)k];
        double x = 1 / (k + 1);
        return x * (1.0 / 12 - x * x * (1.0 / 360 - x * x / 1260));
    }
}

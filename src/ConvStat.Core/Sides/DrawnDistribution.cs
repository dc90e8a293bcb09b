using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Sides;

/// <summary>
/// Several draws of one node, whose number is another node. Its distribution is the mixture, over each number k, of that of
/// k draws. Any one of k draws meets the other k - 1, so the derivative by the drawn node needs just one more mixture.
/// </summary>
internal abstract class DrawnDistribution(
    long least,
    int length,
    NodeDistribution count,
    NodeDistribution body,
    Convolver convolver
) : NodeDistribution(least, length)
{
    /// <summary>The distributions of all numbers of draws may have this many points together, which bounds the time of a test.</summary>
    private const long MostKeptPoints = 30_000_000;

    // Each number of draws that occurs, as its place in the count's masses, and its distribution.
    private readonly List<KeptMasses> given = [];
    private int[] places = [];

    protected NodeDistribution Body => body;

    protected Convolver Convolver => convolver;

    /// <summary>The sum over k of k, times its probability, times the distribution of k - 1 draws.</summary>
    protected double[] Others { get; private set; } = [];

    /// <summary>The running sums of <see cref="Others"/>.</summary>
    protected double[] OthersCumulative { get; private set; } = [];

    public sealed override void Update()
    {
        count.Update();
        body.Update();
        places = [.. Enumerable.Range(0, count.Masses.Length).Where(place => count.Masses[place] > 0)];
        if (places.Sum(place => LengthOf(count.Least + place)) > MostKeptPoints)
            throw new ConvStatException(
                ErrorId.TooManyDraws,
                $"The number of draws takes {TextFormat.Count(places.Length)} different values, which is too many for a variable of {TextFormat.Count(body.Masses.Length)} steps. Round the drawn variable with -RoundTo where it is read, or limit the number, as in min(Tries, 100)."
            );

        Masses.AsSpan().Clear();
        Others = new double[Start()];
        for (int i = 0; i < places.Length; i++)
        {
            convolver.Control.Check();
            long draws = count.Least + places[i];
            int first = (int)-Least;
            var masses = draws == 0 ? [1] : Draw(draws, draws * count.Masses[places[i]], out first);
            Vectors.AddScaled(Masses.AsSpan(first), masses, count.Masses[places[i]]);
            if (i == given.Count)
                given.Add(new());
            given[i].Set(masses, first);
        }

        OthersCumulative = Vectors.RunningSums(Others);
    }

    /// <summary>The number of points in the distribution of some draws.</summary>
    protected abstract long LengthOf(long draws);

    /// <summary>Gets ready for <see cref="Draw"/>, which is called for increasing numbers of draws.</summary>
    /// <returns>The length of <see cref="Others"/>.</returns>
    protected abstract int Start();

    /// <summary>Gives the distribution of some draws, and adds a multiple of that of one fewer to <see cref="Others"/>.</summary>
    /// <returns>A buffer that the next call may overwrite.</returns>
    protected abstract ReadOnlySpan<double> Draw(long draws, double weight, out int first);

    /// <param name="mean">Gives the function's mean under the distribution of some draws.</param>
    protected void PassToCount(Func<KeptMasses, double> mean, double[][] slopes)
    {
        var means = new double[count.Masses.Length];
        for (int i = 0; i < places.Length; i++)
            means[places[i]] = mean(given[i]);
        count.PassDown(means, slopes);
    }
}

/// <summary>The sum of several draws.</summary>
internal sealed class RepeatDistribution(
    long least,
    int length,
    NodeDistribution count,
    NodeDistribution body,
    Convolver convolver
) : DrawnDistribution(least, length, count, body, convolver)
{
    // The distribution of the last number of draws, and room for the next.
    private long drawn;
    private double[] last = [1],
        next = [];

    public override void PassDown(double[] function, double[][] slopes)
    {
        Body.PassDown(Convolver.Average(function, Others), slopes);
        PassToCount(masses => masses.Mean(function), slopes);
    }

    public override void PassDown(int from, int end, double[][] slopes)
    {
        Body.PassDown(SharesInRange(OthersCumulative, from, end, Body), slopes);
        PassToCount(masses => masses.Share(from, end), slopes);
    }

    protected override long LengthOf(long draws) => draws * (Body.Masses.Length - 1) + 1;

    protected override int Start()
    {
        (drawn, last[0]) = (0, 1);
        return Masses.Length - Body.Masses.Length + 1;
    }

    protected override ReadOnlySpan<double> Draw(long draws, double weight, out int first)
    {
        // Doubling bridges a wide gap to the last number in few convolutions.
        ReadOnlySpan<double> fewer = last.AsSpan(0, (int)LengthOf(drawn)),
            power = Body.Masses;
        for (long gap = draws - 1 - drawn; gap > 0; gap >>= 1)
        {
            fewer = (gap & 1) == 1 ? Sum(fewer, power) : fewer;
            power = gap > 1 ? Sum(power, power) : power;
        }

        first = (int)(draws * Body.Least - Least);
        Vectors.AddScaled(Others.AsSpan(first), fewer, weight);
        var masses = Vectors.Take(ref next, Masses.Length)[..(int)LengthOf(draws)];
        Convolver.Convolve(fewer, Body.Masses, masses);
        (drawn, last, next) = (draws, next, last);
        return masses;
    }

    private double[] Sum(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = new double[a.Length + b.Length - 1];
        Convolver.Convolve(a, b, sum);
        return sum;
    }
}

/// <summary>The greatest of several draws. Its cumulative distribution is a power of that of one draw.</summary>
internal sealed class SlowestDistribution(
    long least,
    int length,
    NodeDistribution count,
    NodeDistribution body,
    Convolver convolver
) : DrawnDistribution(least, length, count, body, convolver)
{
    private double[] cumulative = [];

    public override void PassDown(double[] function, double[][] slopes)
    {
        Body.PassDown(
            MaxDistribution.MeansGiven(Body, (function, Least), (Others, OthersCumulative, Body.Least)),
            slopes
        );
        PassToCount(masses => masses.Mean(function), slopes);
    }

    protected override long LengthOf(long draws) => Body.Masses.Length;

    protected override int Start() => (cumulative = Vectors.RunningSums(Body.Masses)).Length;

    protected override ReadOnlySpan<double> Draw(long draws, double weight, out int first)
    {
        // A lone draw meets nothing, which is as if it met the least value.
        Vectors.AddScaled(Others, draws == 1 ? [1] : GreatestOf(draws - 1), weight);
        first = (int)(Body.Least - Least);
        return GreatestOf(draws);
    }

    /// <summary>The difference of two powers is written as a product, which keeps a rare value's digits.</summary>
    [MethodImpl(Jit.Hot)]
    private double[] GreatestOf(long draws)
    {
        var masses = new double[cumulative.Length];
        for (int x = 0; x < masses.Length; x++)
        {
            if (Body.Masses[x] <= 0)
                continue;
            // This is 1 - (1 - share)^k. MathNet's Expm1 has only eight digits, and the hyperbolic tangent has all.
            double share = Body.Masses[x] / cumulative[x],
                half = share >= 1 ? 1 : Math.Tanh(-draws * Variates.LogOnePlus(-share) / 2);
            masses[x] = Math.Max(1e-300, Math.Pow(cumulative[x] / cumulative[^1], draws) * 2 * half / (1 + half));
        }

        return masses;
    }
}

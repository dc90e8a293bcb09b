using ConvStat.Hypotheses;
using ConvStat.Samples;

namespace ConvStat.Criteria.Baselines;

/// <summary>A side's level in a range of keys: the logarithm of its typical value there.</summary>
/// <param name="Size">The observations of the variable that has the fewest.</param>
/// <param name="Low">The level of its lowest tenth.</param>
/// <param name="High">The level of its highest tenth.</param>
/// <param name="Spread">The variance of single observations, on the scale of the level.</param>
internal readonly record struct Level(
    long From,
    long End,
    double Size,
    double Value,
    double Variance,
    double Low,
    double High,
    double Spread
)
{
    public double Middle => From / 2.0 + End / 2.0;

    /// <summary>The high or the low end, whichever points in a direction, with the sign of that direction.</summary>
    public double Extreme(int sign) => sign > 0 ? High : -Low;
}

/// <summary>
/// A side's level over time. A variable's typical value is its geometric mean, and a side's is the side worked out from
/// those of its variables.
/// </summary>
internal sealed class SideLevels
{
    /// <summary>The scale is logarithmic down to this share of the baseline's typical value.</summary>
    private const double LogarithmicDownTo = 0.02;

    /// <summary>Whatever a sample shows, its mean is uncertain by about this many steps in one of its observations.</summary>
    private const double FloorSteps = 2;

    /// <summary>For values that are never 0, that floor is at most this share. Two round values may be far apart.</summary>
    private const double MostFloor = 0.1;

    private readonly VariableLevels[] variables;
    private readonly double[] slopes;
    private readonly double unit;
    private readonly double step;
    private readonly double zeroShare;
    private readonly double linearBelow;

    /// <summary>The levels of a baseline, on a scale that also suits the other side.</summary>
    public SideLevels(SideModel baseline, SideModel other)
        : this(baseline, (double)RoundingError.Step([.. baseline.Variables, .. other.Variables]), null) { }

    /// <summary>The levels of a side, on the scale of another.</summary>
    public SideLevels(SideModel side, SideLevels scale)
        : this(side, scale.step, scale) { }

    private SideLevels(SideModel side, double step, SideLevels? scale)
    {
        (Side, this.step) = (side, step);
        double size = side.Variables.Sum(variable =>
            Math.Max(-(double)variable.Quantile(0.25), (double)variable.Quantile(0.75))
        );
        unit = scale?.unit ?? Math.Max(step, LogarithmicDownTo * size);
        variables = [.. side.Variables.Select(variable => new VariableLevels(variable, unit))];
        var blocks = side.Variables.Select(variable => variable.Blocks!).ToList();
        (Kind, First, End) = (blocks[0].Kind, blocks.Min(each => each.First), blocks.Max(each => each.Last) + 1);
        Width = 1L << Math.Min(62, blocks.Max(each => each.Shift));

        double[] typical = Array.ConvertAll(variables, variable => Unlog(variable.Whole.Mean));
        double whole = side.Evaluate(typical);
        slopes = [.. variables.Select((variable, i) => Slope(i) * unit * Math.Cosh(variable.Whole.Mean))];

        // Near 0 a ratio means nothing. So where values have both signs or are often 0, the level is linear within their noise.
        zeroShare = scale?.zeroShare
            ?? side.Variables.Min(variable => variable.Values[0] == 0 ? variable.Probabilities[0] : 0);
        double dailySize = variables.Min(variable => variable.Whole.Size) / 7,
            dailyNoise =
                Math.Sqrt(Combined(variable => variable.RowVariance) / dailySize) + FloorSteps * step / dailySize;
        linearBelow = scale?.linearBelow
            ?? (side.Least < 0 ? size : LogarithmicDownTo * Math.Abs(whole)) + 3 * zeroShare * dailyNoise + 1e-9 * step;
        Whole = Between(First, End)!.Value;
        RowDeviation = Math.Sqrt(Combined(variable => variable.TotalVariance) / Hypotenuse(whole));

        double Slope(int i)
        {
            double[] moved = [.. typical];
            double by = 1e-3 * (Math.Abs(typical[i]) + step);
            moved[i] += by;
            return (side.Evaluate(moved) - whole) / by;
        }
    }

    public SideModel Side { get; }

    public BlockKind Kind { get; }

    public long First { get; }

    /// <summary>The key after the last.</summary>
    public long End { get; }

    public long Span => End - First;

    /// <summary>That of the widest block.</summary>
    public long Width { get; }

    public Level Whole { get; }

    /// <summary>The standard deviation of single observations over the whole period, on the scale of the level.</summary>
    public double RowDeviation { get; }

    /// <summary>The level in each block.</summary>
    public List<Level> Blocks =>
        field ??= InRuns(Runs.Finest([.. Side.Variables.Select(variable => variable.Blocks!)]));

    public double LevelOf(double typical) => VariableLevels.Log(typical / linearBelow);

    public double TypicalOf(double level) => linearBelow * Math.Sinh(level);

    /// <returns>Null where the range holds no observation. A variable that alone has none there counts as usual.</returns>
    public Level? Between(long from, long end)
    {
        var (means, lows, highs) = (
            new double[variables.Length],
            new double[variables.Length],
            new double[variables.Length]
        );
        double size = double.MaxValue,
            variance = 0,
            spread = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            var seen = variables[i].Between(from, end);
            var average = seen ?? variables[i].Whole;
            size = Math.Min(size, seen?.Size ?? double.MaxValue);
            (means[i], lows[i], highs[i]) = (Unlog(average.Mean), Unlog(average.Low), Unlog(average.High));
            variance += slopes[i] * slopes[i] * average.Variance;
            spread += slopes[i] * slopes[i] * average.Spread;
        }

        if (size == double.MaxValue)
            return null;
        double usual = Side.Evaluate(Array.ConvertAll(variables, variable => Unlog(variable.Whole.Mean))),
            floor = Math.Min(
                FloorSteps * step / size,
                MostFloor * Math.Abs(usual) + zeroShare * FloorSteps * step / size
            );
        return new(
            from,
            end,
            size,
            LevelOf(Side.Evaluate(means)),
            (variance + floor * floor) / Hypotenuse(usual),
            LevelOf(Side.Evaluate(lows)),
            LevelOf(Side.Evaluate(highs)),
            spread / Hypotenuse(usual)
        );
    }

    /// <summary>The level in stretches of one length, counted back from the end. The first takes what is left over.</summary>
    public List<Level> Cut(long length)
    {
        long count = Math.Max(1, (long)Math.Round((double)Span / length));
        var places = new SortedSet<long>();
        foreach (var block in Blocks)
        {
            for (long back = (End - block.End) / length; back <= (End - 1 - block.From) / length; back++)
                places.Add(-Math.Min(back, count - 1));
        }

        return
        [
            .. places
                .Select(place => Between(place == 1 - count ? First : End + (place - 1) * length, End + place * length))
                .OfType<Level>(),
        ];
    }

    private List<Level> InRuns(Runs runs) =>
        [
            .. Enumerable
                .Range(0, runs.Count)
                .Select(runs.Range)
                .Select(range => Between(range.From, range.To + 1))
                .OfType<Level>(),
        ];

    private double Unlog(double log) => unit * Math.Sinh(log);

    /// <summary>Dividing by this turns a variance in the data's units into one on the scale of the level.</summary>
    private double Hypotenuse(double typical) => typical * typical + linearBelow * linearBelow;

    private double Combined(Func<VariableLevels, double> variance) =>
        variables.Select((variable, i) => slopes[i] * slopes[i] * variance(variable)).Sum();
}

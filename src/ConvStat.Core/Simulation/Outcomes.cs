using ConvStat.Numerics;
using MathNet.Numerics;

namespace ConvStat.Simulation;

/// <summary>Walks through every way that a plan's samples can come out, like an odometer.</summary>
internal sealed class Outcomes
{
    /// <summary>All the outcomes that are rarer than this hold less than 1e-17 together, so they are passed over.</summary>
    private const double LeastLogProbability = -57;

    private static readonly double[] LogFactorials =
    [
        .. Enumerable.Range(0, 8192).Select(SpecialFunctions.FactorialLn),
    ];

    private readonly long[][] counts;
    private readonly double[][] logProbabilities;
    private readonly double[] logWeights;
    private readonly double total;
    private long passed;
    private bool finished;

    public Outcomes(IReadOnlyList<DrawnVariable> variables)
    {
        total = variables.Aggregate(1.0, (product, variable) =>
            product * Ways(variable.Truth.Size, variable.Truth.Positions.Length)
        );
        if (total > Limits.Outcomes + 0.5)
            throw new ConvStatException(
                ErrorId.TooManyOutcomes,
                $"This design has more than {TextFormat.Count(Limits.Outcomes)} outcomes, too many for -Exact. Leave -Exact out to sample them, or use smaller sizes."
            );
        counts =
        [
            .. variables.Select(variable =>
                variable.Truth.Positions.Select((_, j) => j == 0 ? variable.Truth.Size : 0).ToArray()
            ),
        ];
        logProbabilities =
        [
            .. variables.Select(variable => Array.ConvertAll(variable.Truth.Probabilities, p => Math.Log(p))),
        ];
        logWeights = [.. Enumerable.Range(0, counts.Length).Select(LogWeight)];
    }

    public double Done => passed / total;

    /// <summary>Writes the next outcomes and their probabilities.</summary>
    /// <returns>How many it wrote; 0 at the end.</returns>
    public int Fill(Batch batch, Span<double> probabilities, JobControl control)
    {
        int filled = 0;
        for (; filled < Batch.Size && !finished; Advance())
        {
            if ((++passed & 0xFFFF) == 0)
                control.Token.ThrowIfCancellationRequested();
            double logWeight = Vectors.Sum(logWeights);
            if (logWeight < LeastLogProbability)
                continue;
            for (int s = 0; s < counts.Length; s++)
            {
                for (int j = 0; j < counts[s].Length; j++)
                    batch.Counts[s][j * Batch.Size + filled] = counts[s][j];
            }
            probabilities[filled++] = Math.Exp(logWeight);
        }
        return filled;
    }

    private static double Ways(long size, int values) =>
        Enumerable.Range(1, values - 1).Aggregate(1.0, (ways, j) => ways * (size + j) / j);

    private static double LogFactorial(long n) =>
        n < LogFactorials.Length ? LogFactorials[n] : SpecialFunctions.GammaLn(n + 1.0);

    /// <returns>False where the counts were the last, and went back to the first.</returns>
    private static bool Next(long[] sample)
    {
        int first = 0;
        while (sample[first] == 0)
            first++;
        long moved = sample[first];
        sample[first] = 0;
        bool more = first + 1 < sample.Length;
        if (more)
            sample[first + 1]++;
        sample[0] = more ? moved - 1 : moved;
        return more;
    }

    private void Advance()
    {
        for (int s = 0; s < counts.Length; s++)
        {
            bool more = Next(counts[s]);
            logWeights[s] = LogWeight(s);
            if (more)
                return;
        }
        finished = true;
    }

    private double LogWeight(int variable)
    {
        if (counts[variable].Length == 1)
            return 0;
        double sum = 0;
        long size = 0;
        for (int j = 0; j < counts[variable].Length; j++)
        {
            long count = counts[variable][j];
            sum += count * logProbabilities[variable][j] - LogFactorial(count);
            size += count;
        }
        return sum + LogFactorial(size);
    }
}

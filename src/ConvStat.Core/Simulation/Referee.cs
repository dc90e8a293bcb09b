using ConvStat.Inference;
using ConvStat.Numerics;

namespace ConvStat.Simulation;

/// <summary>Gives one replicate at a time its verdicts for one test, from the statistics that the cmdlets use.</summary>
internal sealed class Referee
{
    private readonly SimulationPlan plan;
    private readonly TestKind test;
    private readonly Comparison? samples;
    private readonly Comparison? paired;
    private readonly RegularizedStatistic? regularized;
    private readonly WaldStatistic? wald;
    private Batch? batch;
    private int replicate;
    private bool loaded;
    private bool decomposed;

    public Referee(SimulationPlan plan, TestKind test, Work work)
    {
        this.plan = plan;
        this.test = test;
        if (plan.Asks(question => question.Test == test && question.Method != Method.Pearson))
        {
            samples = plan.Compare(test, plan.Left!.Truth.Copy(), plan.Right?.Truth.Copy(), work);
            regularized = new(samples);
            wald = new(samples);
        }
        if (plan.Asks(question => question.Test == test && question.Method == Method.Pearson))
            paired = plan.Compare(test, plan.PairedLeft!.Truth.Copy(), plan.PairedRight?.Truth.Copy(), work);
    }

    /// <summary>Chooses the replicate that the next questions are about.</summary>
    public void Select(Batch counts, int index) =>
        (batch, replicate, loaded, decomposed) = (counts, index, false, false);

    public bool Rejects(Question question) => PValue(question) < plan.Options.Alpha;

    private double PValue(Question question)
    {
        if (question.Method == Method.Pearson)
        {
            batch!.Load(replicate, paired!, plan.PairedLeft!, plan.PairedRight);
            return IsExcused(paired!)
                ? 1
                : PearsonStatistic.Test(paired!.LeftPoints, paired.RightPoints, paired.Sizes).PValue;
        }
        if (!loaded)
            batch!.Load(replicate, samples!, plan.Left!, plan.Right);
        loaded = true;
        if (question.Method == Method.Regularized)
        {
            decomposed = false;
            return regularized!.Test().PValue;
        }
        if (question.Method == Method.Oracle && plan.Oracles[(int)test] is { Length: > 0 } rows)
            return Oracle(rows, question.Rank ?? rows.Length);

        // Where the true covariance is zero so is every replicate's, and Oracle falls back as Wald does.
        if (!decomposed)
            wald!.Decompose();
        decomposed = true;
        return wald!.FallsBack && IsExcused(samples!) ? 1 : wald.Test(question.Rank).PValue;
    }

    private double Oracle(double[][] rows, int rank)
    {
        double statistic = 0;
        for (int j = 0; j < Math.Min(rank, rows.Length); j++)
        {
            double coordinate = Vectors.Dot(rows[j], samples!.LeftPoints) - Vectors.Dot(rows[j], samples.RightPoints);
            statistic += coordinate * coordinate;
        }
        return ChiSquare.Tail(statistic, rank);
    }

    /// <summary>The authors' rule for an Equality table with an empty column.</summary>
    private bool IsExcused(Comparison comparison)
    {
        if (!plan.Options.AsPublished || test != TestKind.Equality)
            return false;
        int filled = 0;
        for (int point = 0; point < comparison.Grid.Length; point++)
            filled += comparison.LeftPoints[point] + comparison.RightPoints[point] > 0 ? 1 : 0;
        return filled < plan.ReachablePoints;
    }
}

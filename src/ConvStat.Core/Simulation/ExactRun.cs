namespace ConvStat.Simulation;

/// <summary>Rejection rates as sums over every outcome.</summary>
internal static class ExactRun
{
    /// <summary>Probabilities are added as multiples of 2^-62, so that the order of the threads cannot change the sum.</summary>
    private const double Unit = 1L << 62;

    private const int BatchesAtOnce = 32;

    public static double[] Rates(
        PowerScenario scenario,
        SimulatedTest[] tests,
        SimulationOptions options,
        JobControl control
    )
    {
        // A Fit needs fewer samples than an Equality, and Pearson other ones, so each kind has its own outcomes.
        var kinds = tests
            .GroupBy(test => (test.Test, test.Method.PairsObservations))
            .Select(kind => new SimulationPlan(scenario, [.. kind], options, control))
            .Select(plan => (Plan: plan, Outcomes: new Outcomes(plan.Variables)))
            .ToList();
        var rates = new Dictionary<SimulatedTest, double>();
        foreach (var (plan, outcomes) in kinds)
        {
            long[] masses = Workers.Sum(options.Threads, () => Weigh(plan, outcomes, control));
            for (int q = 0; q < plan.Tests.Length; q++)
                rates[plan.Tests[q]] = (double)masses[q] / masses[^1];
        }
        return Array.ConvertAll(tests, test => rates[test]);
    }

    /// <returns>The rejected mass for each test, and then the whole mass.</returns>
    private static long[] Weigh(SimulationPlan plan, Outcomes outcomes, JobControl control)
    {
        using var tester = new BatchTester(plan, control.Silent);
        Batch[] batches = [.. Enumerable.Range(0, BatchesAtOnce).Select(_ => new Batch(plan))];
        var filled = new int[BatchesAtOnce];
        var probabilities = new double[BatchesAtOnce * Batch.Size];
        var masses = new long[plan.Tests.Length + 1];
        do
        {
            control.Check(outcomes.Done);
            lock (outcomes)
            {
                for (int b = 0; b < BatchesAtOnce; b++)
                    filled[b] = outcomes.Fill(batches[b], probabilities.AsSpan(b * Batch.Size), control);
            }
            for (int b = 0; b < BatchesAtOnce && filled[b] > 0; b++)
            {
                int[] rejected = tester.Decide(batches[b], filled[b]);
                for (int r = 0; r < filled[b]; r++)
                {
                    long mass = (long)(probabilities[b * Batch.Size + r] * Unit + 0.5);
                    masses[^1] += mass;
                    for (int q = 0; q < rejected.Length; q++)
                        masses[q] += mass * (rejected[q] >> r & 1);
                }
            }
        } while (filled[^1] > 0);
        return masses;
    }
}

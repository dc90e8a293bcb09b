using ConvStat.Hypotheses;

namespace ConvStat.Simulation;

/// <summary>Scales a scenario's sample sizes together until a test reaches a target power.</summary>
internal static class SampleSizeSearch
{
    /// <summary>The search gives up when the smallest sample would be larger.</summary>
    private const long MostObservations = 1_000_000_000;

    public static void CheckNullIsFalse(PowerScenario scenario)
    {
        if (scenario.NullIsTrue)
            throw new ConvStatException(
                ErrorId.PowerUnreachable,
                $"In '{scenario.Name}' the null hypothesis is true, so no sample size gives power. Describe the difference that you want to detect."
            );
    }

    public static SampleSizeResult Find(
        PowerScenario scenario,
        SimulatedTest test,
        double power,
        SimulationOptions options,
        JobControl control
    )
    {
        IReadOnlyList<long> rightSize = test.Test == TestKind.Fit ? [] : scenario.RightSize;
        long start = scenario.LeftSize.Concat(rightSize).Min(),
            largest = scenario.LeftSize.Concat(rightSize).Max();
        long most = Math.Max(
            start,
            Math.Min(MostObservations, (long)((decimal)Limits.SimulatedSize * start / largest))
        );
        options = options with
        {
            Tests = [test.Test],
            Methods = [test.Method],
            Ranks = test.Rank is { } rank ? [rank] : [],
        };

        // The search runs on the smallest sample. It starts from the scenario's own, because at tiny sizes a method's
        // false alarms can pass for power.
        long tooFew = 0,
            enough = start;
        PowerResult? reached;
        while (!Reaches(enough, out reached))
        {
            if (enough == most)
                throw new ConvStatException(
                    ErrorId.PowerUnreachable,
                    $"In '{scenario.Name}', {test.Method} has {TextFormat.Percent((reached ?? At(most)).RejectionRate)} power even with {TextFormat.Count(most)} observations. "
                        + "Ask for a larger difference, a lower -Power or another -Method."
                );
            (tooFew, enough) = (enough, Math.Min(most, 4 * enough));
        }
        // Simulated power cannot tell sizes apart that differ by less than about a thousandth.
        while (enough - tooFew > 1 + enough / 1000)
        {
            long middle = tooFew + (enough - tooFew) / 2;
            if (Reaches(middle, out var result))
                (enough, reached) = (middle, result);
            else
                tooFew = middle;
        }
        return new(reached ?? At(enough));

        bool Reaches(long smallest, out PowerResult? result) =>
            PowerSimulation.Reaches(Sized(smallest), power, options, control, out result);

        PowerResult At(long smallest) => PowerSimulation.Run(Sized(smallest), options, control)[0];

        PowerScenario Sized(long smallest) =>
            scenario.WithSizes(Scale(scenario.LeftSize, smallest), Scale(rightSize, smallest));

        long[] Scale(IEnumerable<long> sizes, long smallest) =>
            [.. sizes.Select(size => (long)Math.Ceiling((decimal)size / start * smallest - 1e-9m))];
    }
}

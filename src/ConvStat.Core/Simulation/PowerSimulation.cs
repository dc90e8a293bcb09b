namespace ConvStat.Simulation;

/// <summary>From a scenario to its rejection rates.</summary>
internal static class PowerSimulation
{
    public static PowerResult[] Run(PowerScenario scenario, SimulationOptions options, JobControl control)
    {
        var tests = options.TestsFor(scenario);
        if (options.Exact)
            return Results(
                scenario,
                options,
                ExactRun.Rates(scenario, tests, options, control).Select(rate => new Rate(rate, 0))
            );
        var run = new SampledRun(new(scenario, tests, options, control));
        return Results(scenario, options, run.Count(0, SampledRun.BlockCount(scenario, options.Replicates), control));
    }

    /// <param name="rejections">For each of the scenario's questions, over all blocks.</param>
    public static PowerResult[] Results(PowerScenario scenario, SimulationOptions options, long[] rejections) =>
        Results(
            scenario,
            options,
            rejections.Select(count => new Rate((double)count / options.Replicates, options.Replicates))
        );

    private static PowerResult[] Results(PowerScenario scenario, SimulationOptions options, IEnumerable<Rate> rates)
    {
        var summary = new ScenarioSummary(
            scenario.Name,
            scenario.Model,
            scenario.LeftSize,
            scenario.RightSize,
            scenario.NullIsTrue,
            options.Alpha,
            options.Exact ? null : options.Seed
        );
        return [.. options.TestsFor(scenario).Zip(rates, (test, rate) => new PowerResult(summary, test, rate))];
    }
}

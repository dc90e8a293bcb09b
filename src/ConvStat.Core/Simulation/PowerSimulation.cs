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

    /// <summary>Whether the one test of the options reaches a power.</summary>
    /// <param name="result">Null where that was clear before the run had ended.</param>
    public static bool Reaches(
        PowerScenario scenario,
        double power,
        SimulationOptions options,
        JobControl control,
        out PowerResult? result
    )
    {
        var check = new PowerCheck(power, options.Replicates, SampledRun.BlockSize(scenario));
        var run = new SampledRun(new(scenario, options.TestsFor(scenario), options, control));
        long[] rejections = run.Count(0, SampledRun.BlockCount(scenario, options.Replicates), control, check);
        result = check.Reaches is null ? Results(scenario, options, rejections)[0] : null;
        return check.Reaches ?? result!.RejectionRate >= power;
    }

    /// <param name="rejections">For each of the scenario's tests, over all blocks.</param>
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

namespace ConvStat.Simulation;

/// <summary>From a scenario to its rejection rates.</summary>
internal static class PowerSimulation
{
    public static PowerResult[] Run(PowerScenario scenario, SimulationOptions options, Work work)
    {
        var questions = options.QuestionsFor(scenario);
        if (options.Exact)
            return Results(
                scenario,
                options,
                ExactRun.Rates(scenario, questions, options, work).Select(rate => new Rate(rate, 0))
            );
        var run = new SampledRun(new(scenario, questions, options, work));
        return Results(scenario, options, run.Count(0, SampledRun.BlockCount(scenario, options.Replicates), work));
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
        var setting = new Setting(
            scenario.Name,
            scenario.Model,
            scenario.LeftSize,
            scenario.RightSize,
            scenario.NullIsTrue,
            options.Alpha,
            options.Exact ? null : options.Seed
        );
        return
        [
            .. options.QuestionsFor(scenario).Zip(rates, (question, rate) => new PowerResult(setting, question, rate)),
        ];
    }
}

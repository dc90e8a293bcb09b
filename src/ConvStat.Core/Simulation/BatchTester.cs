using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Methods;
using ConvStat.Simulation.Screens;

namespace ConvStat.Simulation;

/// <summary>One thread's verdicts: the screens settle the clear replicates of a batch, and the plain tests the rest.</summary>
internal sealed class BatchTester(SimulationPlan plan, JobControl control, bool screens = true) : IDisposable
{
    private readonly BatchScreen? screen = screens ? new(plan) : null;
    private readonly PlainTest[] plainTests = Array.ConvertAll(plan.Planned, test => new PlainTest(
        test,
        plan.Compare(test, control)
    ));
    private readonly SimulatedMeanTest[] meanTests =
    [
        .. plan.Planned.Select(test => SimulatedMeanTest.For(test, plan)).OfType<SimulatedMeanTest>(),
    ];
    private readonly int[] rejected = new int[plan.Tests.Length];
    private readonly int[] settled = new int[plan.Tests.Length];

    /// <summary>How many times a replicate had to go to a plain test.</summary>
    public long Unsettled { get; private set; }

    /// <param name="count">How many of the batch's replicates are wanted.</param>
    /// <returns>For each test, a bit for each replicate that is rejected. The next call overwrites it.</returns>
    [MethodImpl(Jit.Hot)]
    public int[] Decide(Batch batch, int count)
    {
        for (int i = 0; i < rejected.Length; i++)
            rejected[i] = settled[i] = 0;
        screen?.Settle(batch, rejected, settled);
        int wanted = (1 << count) - 1;
        foreach (var plain in plainTests)
        {
            int open = 0;
            for (int i = plain.Test.First; i < plain.Test.First + plain.Test.Count; i++)
            {
                rejected[i] &= settled[i] & wanted;
                open |= ~settled[i] & wanted;
            }
            for (int replicate = 0; open >> replicate != 0; replicate++)
            {
                if ((open >> replicate & 1) != 0)
                    TestOne(plain, batch, replicate);
            }
        }
        foreach (var means in meanTests)
            rejected[means.Place] |= means.Rejections(batch, wanted & ~rejected[means.Place]);
        return rejected;
    }

    public void Dispose() => screen?.Dispose();

    private void TestOne(PlainTest plain, Batch batch, int replicate)
    {
        control.Token.ThrowIfCancellationRequested();
        Unsettled++;
        batch.Load(replicate, plain.Comparison, plain.Test);
        plain.Run(plain.PValues);
        for (int i = 0, at = plain.Test.First; i < plain.PValues.Length; i++, at++)
        {
            if ((settled[at] >> replicate & 1) == 0 && plain.PValues[i] < plan.Options.Alpha)
                rejected[at] |= 1 << replicate;
        }
    }

    private sealed record PlainTest(PlannedTest Test, Comparison Comparison)
    {
        public ReplicateTest Run { get; } = Test.Method.CreateTest(Comparison);

        public double[] PValues { get; } = new double[Test.Count];
    }
}

using System.Runtime.CompilerServices;
using ConvStat.Numerics;

namespace ConvStat.Simulation;

/// <summary>
/// Draws and tests blocks of replicates. A block's random streams depend only on the seed and the block's number, so
/// blocks give the same counts on any thread or machine.
/// </summary>
internal sealed class SampledRun
{
    private readonly SimulationPlan plan;
    private readonly MultinomialSampler[] samplers;

    public SampledRun(SimulationPlan plan)
    {
        this.plan = plan;
        double budget = Math.Min(1 << 17, (1 << 20) / (plan.Scenario.Left.Count + plan.Scenario.Right.Count));
        samplers = [.. plan.Variables.Select(variable => new MultinomialSampler(variable.Truth, budget))];
    }

    /// <summary>The replicates in a block: fewer for a wide design, so that every thread and host gets some.</summary>
    public static int BlockSize(PowerScenario scenario) =>
        Batch.Size * Math.Max(1, Math.Min(256, 16_384 / scenario.Grid.Length));

    public static long BlockCount(PowerScenario scenario, long replicates) =>
        (replicates - 1) / BlockSize(scenario) + 1;

    /// <param name="check">May end a run of one test early, and its totals then mean nothing.</param>
    /// <returns>The rejections for each test.</returns>
    public long[] Count(long firstBlock, long blocks, JobControl control, PowerCheck? check = null)
    {
        long taken = -1;
        return Workers.Sum(Math.Min(blocks, plan.Options.Threads), () =>
        {
            using var tester = new BatchTester(plan, control.Silent);
            var batch = new Batch(plan);
            var streams = new RandomStream[samplers.Length];
            var totals = new long[plan.Tests.Length];
            for (long block; (block = Interlocked.Increment(ref taken)) < blocks; )
            {
                control.Check((double)block / blocks);
                long before = totals[0];
                CountBlock(firstBlock + block, tester, batch, streams, totals);
                if (check?.Add(block, totals[0] - before) == false)
                    break;
            }
            return totals;
        });
    }

    public void Start(long block, RandomStream[] streams)
    {
        for (int s = 0; s < streams.Length; s++)
            streams[s] = new(plan.Options.Seed, block * SimulationPlan.StreamsPerBlock + plan.Variables[s].Stream);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Draw(RandomStream[] streams, Batch batch)
    {
        for (int s = 0; s < samplers.Length; s++)
            samplers[s].Draw(ref streams[s], batch.Counts[s]);
    }

    [MethodImpl(Jit.Hot)]
    private void CountBlock(long block, BatchTester tester, Batch batch, RandomStream[] streams, long[] totals)
    {
        Start(block, streams);
        int size = BlockSize(plan.Scenario);
        for (long left = Math.Min(size, plan.Options.Replicates - block * size); left > 0; left -= Batch.Size)
        {
            Draw(streams, batch);
            int[] rejected = tester.Decide(batch, (int)Math.Min(left, Batch.Size));
            for (int q = 0; q < totals.Length; q++)
                totals[q] += BitsIn(rejected[q] & 15) + BitsIn(rejected[q] >> 4);
        }
    }

    private static long BitsIn(int nibble) => (0x4332322132212110 >> (4 * nibble)) & 15;
}

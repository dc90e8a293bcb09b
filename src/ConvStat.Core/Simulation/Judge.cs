using System.Runtime.CompilerServices;
using ConvStat.Inference;
using ConvStat.Numerics;
using ConvStat.Simulation.Screening;

namespace ConvStat.Simulation;

/// <summary>One thread's verdicts: the screen settles the clear replicates of a batch, and the referees the rest.</summary>
internal sealed class Judge(SimulationPlan plan, Work work) : IDisposable
{
    private readonly Screen? screen = Screen.Suits(plan) ? new(plan) : null;
    private readonly Referee[] referees = [new(plan, TestKind.Fit, work), new(plan, TestKind.Equality, work)];
    private readonly int[] rejected = new int[plan.Questions.Length];
    private readonly int[] settled = new int[plan.Questions.Length];

    /// <param name="count">How many of the batch's replicates are wanted.</param>
    /// <returns>For each question, a bit for each replicate that is rejected. The next call overwrites it.</returns>
    [MethodImpl(Vectors.Hot)]
    public int[] Decide(Batch batch, int count)
    {
        for (int q = 0; q < rejected.Length; q++)
            rejected[q] = settled[q] = 0;
        screen?.Settle(batch, rejected, settled);
        int wanted = (1 << count) - 1,
            open = 0;
        for (int q = 0; q < rejected.Length; q++)
        {
            rejected[q] &= settled[q] & wanted;
            open |= ~settled[q] & wanted;
        }
        for (int replicate = 0; open >> replicate != 0; replicate++)
        {
            if ((open >> replicate & 1) != 0)
                Refer(batch, replicate);
        }
        return rejected;
    }

    public void Dispose() => screen?.Dispose();

    private void Refer(Batch batch, int replicate)
    {
        work.Token.ThrowIfCancellationRequested();
        foreach (var referee in referees)
            referee.Select(batch, replicate);
        for (int q = 0; q < rejected.Length; q++)
        {
            var question = plan.Questions[q];
            if ((settled[q] >> replicate & 1) == 0 && referees[(int)question.Test].Rejects(question))
                rejected[q] |= 1 << replicate;
        }
    }
}

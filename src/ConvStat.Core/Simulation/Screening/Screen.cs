using System.Runtime.CompilerServices;
using ConvStat.Inference;
using ConvStat.Numerics;

namespace ConvStat.Simulation.Screening;

/// <summary>
/// Settles the clear replicates of a batch with vector instructions. It never gives a p-value: a replicate near the
/// critical value, or one whose rank or cells hang on rounding, is left to the code that the cmdlets use.
/// </summary>
internal sealed unsafe class Screen : IDisposable
{
    private readonly LaneMemory memory = new();
    private readonly List<(LaneSide Lanes, int FirstSource)> sides = [];
    private readonly List<WaldScreen> walds = [];
    private readonly (LanePair Pair, Func<Call> Settle)[] questions;

    public Screen(SimulationPlan plan)
    {
        int points = plan.Scenario.Grid.Length;
        var critical = CriticalValues.For(plan.Options.Alpha);
        var expected = new LaneSide(plan.Expected, points, memory);
        var truth = plan.Expected.Addends[0];
        for (int j = 0; j < truth.Positions.Length; j++)
            expected.Points[truth.Positions[j]] = Simd.All(truth.Probabilities[j]);

        var waldOf = new WaldScreen?[2];
        questions = Array.ConvertAll(plan.Questions, question =>
        {
            bool paired = question.Method == Method.Pearson;
            var left = LanesOf(paired ? plan.PairedLeft! : plan.Left!);
            var pair =
                question.Test == TestKind.Fit
                    ? new LanePair(left, expected, plan.FitGrid)
                    : new LanePair(left, LanesOf(paired ? plan.PairedRight! : plan.Right!), plan.Scenario.Grid);
            return (pair, Settler(question, pair));
        });
        walds.AddRange(waldOf.OfType<WaldScreen>());

        LaneSide LanesOf(DrawnSide drawn)
        {
            if (!sides.Exists(side => side.FirstSource == drawn.FirstSource))
                sides.Add((new(drawn.Truth, points, memory), drawn.FirstSource));
            return sides.Find(side => side.FirstSource == drawn.FirstSource).Lanes;
        }

        Func<Call> Settler(Question question, LanePair pair)
        {
            double[][] rows = plan.Oracles[(int)question.Test];
            int rank = question.Rank ?? rows.Length;
            double criticalAtRank = rank > 0 ? ChiSquare.Critical(critical.Alpha, rank) : 0;
            int leastCells = Math.Max(
                2,
                plan.Options.AsPublished && question.Test == TestKind.Equality ? plan.ReachablePoints : 0
            );
            var wald =
                question.Method == Method.Wald ? waldOf[(int)question.Test] ??= new(pair, critical, memory) : null;
            return question.Method switch
            {
                Method.Regularized => new RegularizedScreen(pair, critical, memory).Settle,
                Method.Wald => () => wald!.Settle(question.Rank, criticalAtRank),
                Method.Pearson => () => pair.Pearson(critical, leastCells),
                _ => () => pair.Oracle(rows, rank, criticalAtRank),
            };
        }
    }

    /// <summary>Whether the grid is too small to be pooled, and the level one at which the bounds were checked.</summary>
    public static bool Suits(SimulationPlan plan) =>
        plan.Scenario.Grid.Length is >= 2 and <= Partition.MostUnpooled
        && plan.Options.Alpha is >= 1e-6 and <= 0.5
        && plan.Sources.All(source => source.Truth.Size <= 1e12);

    /// <summary>Sets, for each question, a bit for each replicate that is rejected and for each that is settled.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Settle(Batch batch, int[] rejected, int[] settled)
    {
        int allLanes = (1 << Lanes.Count) - 1;
        for (int first = 0; first < Batch.Size; first += Lanes.Count)
        {
            foreach (var (side, firstSource) in sides)
                side.Load(batch, firstSource, first);
            foreach (var wald in walds)
                wald.Prepare();
            for (int q = 0; q < questions.Length; q++)
            {
                var call = questions[q].Settle().Where(questions[q].Pair.WithinOpenEnd() & allLanes);
                rejected[q] |= (call.Rejected & allLanes) << first;
                settled[q] |= call.Settled << first;
            }
        }
    }

    public void Dispose() => memory.Dispose();
}

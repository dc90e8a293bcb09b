using ConvStat.Numerics;

namespace ConvStat.Samples;

/// <summary>
/// The stretches of time, or the clusters, that a test leaves out one at a time. Each variable has blocks of its own
/// width, so a run is made of whole blocks of all of them.
/// </summary>
internal sealed class Runs
{
    /// <summary>Fewer runs than this say too little about how much a variable varies.</summary>
    public const int LeastSpan = 4;

    /// <summary>Blocks in time order are joined into at most this many runs of about equal weight.</summary>
    private const int MostInOrder = 32;

    private readonly List<Member>[] runs;

    // A run's number counts the empty runs before it too.
    private readonly int[] numbers;

    private Runs(BlockKind kind, IEnumerable<(int Number, List<Member> Members)> parts)
    {
        Kind = kind;
        var numbered = parts.GroupBy(part => part.Number, part => part.Members).ToList();
        numbers = [.. numbered.Select(run => run.Key)];
        runs = [.. numbered.Select(run => run.SelectMany(members => members).ToList())];
        NarrowestSpan = runs.SelectMany(run => run.Select(member => member.Variable).Distinct())
            .GroupBy(variable => variable)
            .Select(same => (same.Key, Count: same.Count()))
            .OrderBy(span => span.Count)
            .First();
    }

    public BlockKind Kind { get; }

    public int Count => runs.Length;

    /// <summary>The variable that lies in the fewest runs, and their number.</summary>
    public (int Variable, int Count) NarrowestSpan { get; }

    /// <summary>The distribution that stands in for the normal, since few runs give only a rough variance.</summary>
    public StudentT Student => new(NarrowestSpan.Count - 1);

    /// <param name="samples">The blocks of each variable, all of one kind.</param>
    public static Runs Of(IReadOnlyList<SampleBlocks> samples)
    {
        // Two blocks are nested or disjoint, so in this order each is either inside the last outer one or after it.
        var members = samples
            .SelectMany(
                (sample, variable) =>
                {
                    double size = sample.Blocks.Sum(block => block.Size);
                    return sample.Blocks.Select(block => new Member(variable, sample, block, block.Size / size));
                }
            )
            .OrderBy(member => member.Range.From)
            .ThenByDescending(member => member.Sample.Shift);
        var joined = new List<List<Member>>();
        foreach (var member in members)
        {
            if (joined.Count == 0 || member.Range.From > joined[^1][0].Range.To)
                joined.Add([]);
            joined[^1].Add(member);
        }
        if (samples[0].Kind == BlockKind.Cluster)
            return new(BlockKind.Cluster, joined.Select((block, i) => (i, block)));

        double cumulative = 0;
        return new(samples[0].Kind, joined.Select(block => (RunOf(block), block)));

        int RunOf(List<Member> block)
        {
            double share = block.Sum(member => member.Share) / samples.Count;
            cumulative += share;
            return (int)Math.Floor(MostInOrder * (cumulative - share / 2) + 1e-9);
        }
    }

    /// <summary>A sample's blocks that lie in a run. The sample may also be one made from the rows of the variables.</summary>
    public IEnumerable<Block> BlocksIn(int run, SampleBlocks sample)
    {
        long from = runs[run][0].Range.From,
            to = runs[run].Max(member => member.Range.To);
        return sample.Blocks.Where(block => sample.Range(block).From >= from && sample.Range(block).To <= to);
    }

    /// <summary>The least and greatest key that a run can hold.</summary>
    public (long From, long To) Range(int run) =>
        (
            runs[run].Min(member => Math.Max(member.Range.From, member.Sample.First)),
            runs[run].Max(member => Math.Min(member.Range.To, member.Sample.Last))
        );

    /// <summary>Runs twice as long, or null for clusters and where a variable would span too few.</summary>
    public Runs? Halved() =>
        Kind != BlockKind.Cluster
        && new Runs(Kind, runs.Select((members, run) => (numbers[run] / 2, members))) is var halved
        && halved.NarrowestSpan.Count >= LeastSpan
            ? halved
            : null;

    /// <param name="Share">The part of its sample that the block holds.</param>
    private sealed record Member(int Variable, SampleBlocks Sample, Block Block, double Share)
    {
        public (long From, long To) Range => Sample.Range(Block);
    }
}

using System.Runtime.CompilerServices;

namespace ConvStat.Samples;

/// <summary>
/// The stretches of time, or the clusters, that a test leaves out one at a time. Each variable has blocks of its own
/// width, so a run is made of whole blocks of all of them.
/// </summary>
internal sealed class Runs
{
    /// <summary>Fewer runs than this say too little about how much a variable varies.</summary>
    public const int LeastSpan = 4;

    /// <summary>Two clusters are the fewest that can differ.</summary>
    private const int LeastClusters = 2;

    /// <summary>Blocks in time order are joined into at most this many runs of about equal weight.</summary>
    private const int MostInOrder = 32;

    private readonly IReadOnlyList<SampleBlocks> samples;
    private readonly List<Run> runs;

    private (int Variable, int Count)? narrowestSpan;

    private Runs(IReadOnlyList<SampleBlocks> samples, List<Run> runs, Runs? blocks = null) =>
        (this.samples, this.runs, Blocks) = (samples, runs, blocks ?? this);

    /// <summary>The finest runs, which these were joined from.</summary>
    public Runs Blocks { get; }

    public BlockKind Kind => samples[0].Kind;

    public int Count => runs.Count;

    /// <summary>The number of runs that each variable must lie in.</summary>
    public int Needed => Kind == BlockKind.Cluster ? LeastClusters : LeastSpan;

    /// <summary>The variable that lies in the fewest runs, and their number.</summary>
    public (int Variable, int Count) NarrowestSpan => narrowestSpan ??= FindNarrowestSpan();

    /// <summary>The runs of a jackknife.</summary>
    /// <param name="samples">The blocks of each variable, all of one kind.</param>
    public static Runs Of(IReadOnlyList<SampleBlocks> samples) =>
        samples[0].Kind == BlockKind.Cluster ? Finest(samples) : Finest(samples).Joined(MostInOrder);

    /// <summary>A run for each block that lies inside no other.</summary>
    [MethodImpl(Jit.Hot)]
    public static Runs Finest(IReadOnlyList<SampleBlocks> samples)
    {
        var (outer, earlier) = (new List<Run>(samples[0].Blocks.Length), new List<Run>(samples[0].Blocks.Length));
        foreach (var sample in samples)
        {
            double size = 0;
            foreach (var block in sample.Blocks)
                size += block.Size;

            // Two blocks are nested or disjoint, so in this order each is either inside the last outer one or after it.
            (earlier, outer, int next) = (outer, earlier, 0);
            outer.Clear();
            foreach (var block in sample.Blocks)
            {
                var (from, to) = sample.Range(block);
                while (
                    next < earlier.Count
                    && (earlier[next].From < from || (earlier[next].From == from && earlier[next].To >= to))
                )
                    Append(outer, earlier[next++]);
                Append(
                    outer,
                    new(from, to, Math.Max(from, sample.First), Math.Min(to, sample.Last), block.Size / size)
                );
            }
            while (next < earlier.Count)
                Append(outer, earlier[next++]);
        }
        return new(samples, outer);
    }

    /// <summary>Which of some equal parts of a whole holds the middle of the piece that ends at a share.</summary>
    public static int PartOf(int parts, double end, double share) => (int)Math.Floor(parts * (end - share / 2) + 1e-9);

    /// <summary>These runs joined into at most so many, with equal shares of the observations.</summary>
    public Runs Joined(int most)
    {
        var (joined, cumulative, last) = (new List<Run>(Math.Min(most, Count)), 0.0, -1);
        foreach (var run in runs)
        {
            double share = run.Shares / samples.Count;
            int part = PartOf(most, cumulative += share, share);
            if (part == last)
                joined[^1] = joined[^1].With(run);
            else
                joined.Add(run);
            last = part;
        }
        return new(samples, joined, Blocks);
    }

    /// <summary>Which of a sample's blocks lie in a run. The sample may also be one made from the rows of the variables.</summary>
    [MethodImpl(Jit.Hot)]
    public (int First, int End) BlocksIn(int run, SampleBlocks sample)
    {
        var (blocks, first, end) = (sample.Blocks, 0, sample.Blocks.Length);
        while (first < end)
        {
            int middle = (first + end) / 2;
            (first, end) = blocks[middle].Key * sample.Width < runs[run].From ? (middle + 1, end) : (first, middle);
        }
        while (end < blocks.Length && sample.Range(blocks[end]).To <= runs[run].To)
            end++;
        return (first, end);
    }

    public long SizeIn(int run, SampleBlocks sample)
    {
        long size = 0;
        for (var (at, end) = BlocksIn(run, sample); at < end; at++)
            size += sample.Blocks[at].Size;
        return size;
    }

    /// <summary>The least and greatest key that a run can hold.</summary>
    public (long From, long To) Range(int run) => (runs[run].First, runs[run].Last);

    [MethodImpl(Jit.Hot)]
    private static void Append(List<Run> outer, Run block)
    {
        if (outer.Count == 0 || block.From > outer[^1].To)
            outer.Add(block);
        else
            outer[^1] = outer[^1].With(block);
    }

    private (int Variable, int Count) FindNarrowestSpan()
    {
        (int Variable, int Count) narrowest = (0, int.MaxValue);
        for (int i = 0; i < samples.Count; i++)
        {
            int span = 0;
            for (int run = 0; run < Count; run++)
                span += BlocksIn(run, samples[i]) is var (first, end) && first < end ? 1 : 0;
            narrowest = span < narrowest.Count ? (i, span) : narrowest;
        }
        return narrowest;
    }

    /// <summary>From and To are the edges of its blocks, and First and Last the same within its samples' keys.</summary>
    /// <param name="Shares">The part of each sample that it holds, added up.</param>
    private readonly record struct Run(long From, long To, long First, long Last, double Shares)
    {
        public Run With(Run later) =>
            new(
                From,
                Math.Max(To, later.To),
                Math.Min(First, later.First),
                Math.Max(Last, later.Last),
                Shares + later.Shares
            );
    }
}

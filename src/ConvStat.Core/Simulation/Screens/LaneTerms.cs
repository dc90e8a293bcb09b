using ConvStat.Numerics;

namespace ConvStat.Simulation.Screens;

/// <summary>What the form needs of each lane, cell by cell. A lane with fewer cells has empty ones, which change nothing.</summary>
internal sealed unsafe class LaneTerms(LaneMemory memory, int mostCells)
{
    private readonly LaneMatrix room = new(memory, mostCells);

    public Lanes* Null { get; } = memory.Take(mostCells);

    /// <summary>The left side's cells, and then the right's.</summary>
    public Lanes*[] Observed { get; } = [memory.Take(mostCells), memory.Take(mostCells)];

    /// <summary>The same after the EM steps, for a side of several variables.</summary>
    public Lanes*[] Adjusted { get; } = [memory.Take(mostCells), memory.Take(mostCells)];

    /// <summary>The covariance of those adjusted sides.</summary>
    public LaneMatrix Covariance { get; private set; }

    public int Count => Covariance.Size;

    public void Start(int cells)
    {
        Covariance = room.Resized(cells);
        Covariance.Clear();
    }
}

using ConvStat.Samples;

namespace ConvStat.Findings;

/// <summary>The keys of a change within a period. It begins before the period where earlier runs saw its start.</summary>
/// <param name="Precision">The length of the longest block, to which it is dated.</param>
internal sealed record Extent(BlockKind Kind, (long From, long To) Period, long From, long To, long Precision)
{
    public bool StillLasts => To >= Period.To;

    /// <summary>Whether the middle of a block lies in it.</summary>
    public bool Covers(long from, long to) => from + (to - from) / 2 is var middle && middle >= From && middle <= To;
}

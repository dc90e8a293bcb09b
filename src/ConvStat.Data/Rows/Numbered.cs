namespace ConvStat.Data.Rows;

/// <summary>Something that many rows share. Its number lets whoever counts them remember it in an array.</summary>
internal abstract class Numbered
{
    private static int last;

    public int Number { get; } = Interlocked.Increment(ref last);
}

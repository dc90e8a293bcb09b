namespace ConvStat.Data.Datasets;

/// <summary>Does the same work for each of many groups. A fault in the input of one is that group's outcome.</summary>
internal static class GroupWork
{
    public static IEnumerable<(TGroup Group, T? Value, ConvStatException? Fault)> Run<TGroup, T>(
        IReadOnlyList<TGroup> groups,
        Func<TGroup, JobControl, T> work,
        JobControl control
    )
    {
        for (int i = 0; i < groups.Count; i++)
            yield return Attempt(groups[i], work, control.Part((double)i / groups.Count, 1.0 / groups.Count));
    }

    private static (TGroup, T?, ConvStatException?) Attempt<TGroup, T>(
        TGroup group,
        Func<TGroup, JobControl, T> work,
        JobControl control
    )
    {
        control.Check(0);
        try
        {
            return (group, work(group, control), null);
        }
        catch (Exception exception) when (ConvStatException.From(exception) is { } fault)
        {
            return (group, default, fault);
        }
    }
}

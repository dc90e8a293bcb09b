using System.Diagnostics;

namespace ConvStat.Data.Datasets;

/// <summary>
/// Does the same work for each of many groups, on all cores. The outcomes come in the groups' order, and a fault in
/// the input of one is that group's outcome.
/// </summary>
internal static class GroupWork
{
    /// <summary>The threads stop taking groups after this, so that outcomes flow on and few are held at once.</summary>
    private const int RoundMilliseconds = 200;

    public static IEnumerable<(TGroup Group, T? Value, ConvStatException? Fault)> Run<TGroup, T>(
        IReadOnlyList<TGroup> groups,
        Func<TGroup, JobControl, T> work,
        JobControl control
    )
    {
        var outcomes = new (T? Value, ConvStatException? Fault)[groups.Count];
        for (int done = 0, taken = 0; done < groups.Count; )
        {
            var clock = Stopwatch.StartNew();
            int helpers = Math.Min(Environment.ProcessorCount, groups.Count - done) - 1;
            Task[] tasks = [.. Enumerable.Range(0, helpers).Select(_ => Task.Run(() => Take(control.Silent)))];
            Take(control);
            for (var all = Task.WhenAll(tasks); Task.WaitAny([all], 50) < 0; )
                control.Check();
            foreach (var task in tasks)
                task.GetAwaiter().GetResult();

            for (; done < Math.Min(taken, groups.Count); done++)
            {
                // The other threads may have held the memory that it lacked.
                var (value, fault) =
                    helpers > 0 && outcomes[done].Fault?.Id == ErrorId.OutOfMemory
                        ? Attempt(done, control)
                        : outcomes[done];
                outcomes[done] = default;
                yield return (groups[done], value, fault);
            }

            void Take(JobControl own)
            {
                while (
                    clock.ElapsedMilliseconds < RoundMilliseconds
                    && Interlocked.Increment(ref taken) - 1 is var next
                    && next < groups.Count
                )
                    outcomes[next] = Attempt(next, own);
            }
        }

        (T?, ConvStatException?) Attempt(int index, JobControl own)
        {
            var part = own.Part((double)index / groups.Count, 1.0 / groups.Count);
            part.Check(0);
            try
            {
                return (work(groups[index], part), null);
            }
            catch (Exception exception) when (ConvStatException.From(exception) is { } fault)
            {
                return (default, fault);
            }
        }
    }
}

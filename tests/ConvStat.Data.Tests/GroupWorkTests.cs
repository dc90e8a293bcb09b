using ConvStat.Data.Datasets;

namespace ConvStat.Tests;

public class GroupWorkTests
{
    private static readonly int[] Groups = [.. Enumerable.Range(0, 400)];

    [Fact]
    public void Outcomes_and_faults_come_in_the_groups_order()
    {
        var outcomes = GroupWork.Run(Groups, Work, JobControl.None).Select(each => each.Fault?.Message ?? each.Value);
        Assert.Equal(Groups.Select(group => group % 7 == 0 ? $"bad {group}" : $"good {group}"), outcomes);

        static string Work(int group, JobControl control)
        {
            Thread.Sleep(group % 4);
            return group % 7 == 0 ? throw new ConvStatException(ErrorId.NoData, $"bad {group}") : $"good {group}";
        }
    }

    [Fact]
    public void Only_the_calling_thread_reports_progress()
    {
        var threads = new List<int>();
        var control = new JobControl(_ => threads.Add(Environment.CurrentManagedThreadId), CancellationToken.None);
        Assert.Equal(Groups.Length, GroupWork.Run(Groups, Work, control).Count());
        Assert.Equal([Environment.CurrentManagedThreadId], threads.Distinct());

        static int Work(int group, JobControl control)
        {
            Thread.Sleep(1);
            control.Check(0.5);
            return group;
        }
    }

    [Fact]
    public void Cancelling_stops_every_thread()
    {
        using var stop = new CancellationTokenSource();
        int started = 0;
        Assert.Throws<OperationCanceledException>(() => GroupWork.Run(Groups, Work, new(null, stop.Token)).ToList());
        Assert.InRange(started, 1, Environment.ProcessorCount);

        int Work(int group, JobControl control)
        {
            Interlocked.Increment(ref started);
            stop.Cancel();
            return group;
        }
    }
}

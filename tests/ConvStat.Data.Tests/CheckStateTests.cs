using ConvStat.Check.State;
using ConvStat.Data.Sources;

namespace ConvStat.Tests;

public sealed class CheckStateTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    /// <summary>Windows can fail before it touches the target, or after it has moved that to the backup name.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_replacement_that_fails_keeps_the_old_file(bool movesTarget)
    {
        string path = Path.Combine(folder, "baseline");
        File.WriteAllText(path, "old");
        Fails(ErrorId.FileUnwritable, () =>
        {
            WholeFile.Write(
                path,
                stream => stream.WriteByte(1),
                force: true,
                (_, target, backup) =>
                {
                    if (movesTarget)
                        File.Move(target, backup);
                    throw new IOException("Unable to move the replacement file to the file to be replaced.");
                }
            );
            return path;
        });
        Assert.Equal([path], Directory.GetFiles(folder));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Fact]
    public void A_file_that_a_killed_run_had_moved_aside_is_put_back()
    {
        File.WriteAllText(Path.Combine(folder, "baseline.convstat.old"), "old");
        WholeFile.RemoveDrafts(folder);
        Assert.Equal("old", File.ReadAllText(Path.Combine(folder, "baseline")));
    }

    [Fact]
    public void A_status_that_cannot_be_replaced_stops_saying_all_clear()
    {
        string path = Path.Combine(folder, StatusFile.Name);
        File.WriteAllText(path, $$"""{"ExitCode":0,"Summary":"{{new string('x', 200)}}"}""");
        StatusFile.Overwrite(path, 1, 0);
        Assert.Equal(1, (int)System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(path))["ExitCode"]);
    }

    [Fact]
    public void The_history_stays_bounded_and_remembers_when_a_finding_began()
    {
        string path = Path.Combine(folder, CheckHistory.Name);
        (List<PastRun> Runs, long First) last = default;
        for (int run = 0; run < 100; run++)
        {
            var history = CheckHistory.Read(path);
            last = history.With("a", new(run, run < 20 ? GroupStatus.Ok : GroupStatus.Slower, run));
            history.Write(path, _ => true);
        }

        Assert.Equal((PastRun.MostKept, 20, 99), (last.Runs.Count, last.First, last.Runs[^1].Time));
    }
}

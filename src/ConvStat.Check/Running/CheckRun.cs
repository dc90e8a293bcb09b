using ConvStat.Check.Judging;
using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats;

namespace ConvStat.Check.Running;

/// <summary>
/// One run of a check against its folder. Everything that tells of a finding is written first, and the state is replaced
/// last, in one step. So a run that ends early has marked no rows as seen, and the next one judges them again.
/// </summary>
/// <param name="readClixml">Opens the baseline of version 1.1.</param>
internal sealed class CheckRun(CheckFolder folder, CheckSettings settings, Func<string, Dataset> readClixml, long now)
{
    private readonly CheckHistory? stored = CheckHistory.Read(folder.HistoryPath);
    private bool mayWriteState;

    /// <summary>The data that may be accepted later without their logs. Null to leave their file as it is.</summary>
    private List<GroupState>? pending;

    public CheckHistory History => field ??= stored ?? new();

    /// <param name="data">Null where nothing arrived.</param>
    public RunOutcome Judge(Dataset? data, JobControl control)
    {
        var (states, damage) = Read(control.Part(0, 0.1));
        var run = new FleetJudge(data, settings, states, now).Run(control.Part(0.1, 0.9));
        mayWriteState = damage is null && data is not null;
        var sent = new HashSet<string>(
            run.Groups.Where(group =>
                    group.Data is not null && !group.Has(RemarkKind.Unjudged)
                    || group is { Data: not null, CanBeAccepted: true }
                )
                .Select(group => group.Label ?? ""),
            Names.Comparer
        );
        var (kept, lost) = sent.Count == 0 ? ([], null) : ReadPending();
        pending =
            sent.Count == 0
                ? null
                :
                [
                    .. kept.Where(group => !sent.Contains(group.Label ?? "")),
                    .. run
                        .Groups.Where(group => group is { CanBeAccepted: true, Data: not null })
                        .AsParallel()
                        .AsOrdered()
                        .Select(group => new GroupState(
                            StoredGroup.Of(
                                group.Label,
                                NewData.During(group.Data!.Group, (_, to) => to >= group.LastsSince).Separate()
                            ),
                            group.Data.Ranges
                        )),
                ];
        return run with
        {
            Trouble = [.. new[] { damage }.OfType<UntestedItem>(), .. run.Trouble],
            Warnings =
            [
                .. run.Warnings,
                .. new[]
                {
                    stored is null
                        ? $"The history of earlier runs in '{folder.HistoryPath}' is damaged, and starts anew."
                        : null,
                    lost is null ? null : $"'{lost.Name}' is damaged, and starts anew.",
                }.OfType<string>(),
            ],
        };
    }

    /// <summary>Accepts groups with the data that the last run kept for them, and forgets those that it found gone.</summary>
    public RunOutcome AcceptPending(JobControl control)
    {
        var ((states, damage), (kept, lost)) = (Read(control.Part(0, 0.1)), ReadPending());
        var chosen = damage is null ? kept.FindAll(group => settings.Accepts(group.Label)) : [];
        var labels = new HashSet<string>(chosen.Select(group => group.Label ?? ""), Names.Comparer);
        var gone = new HashSet<GroupState>(
            (states ?? []).Where(state => state.IsGone && settings.NamesExactly(state.Label))
        );
        labels.ExceptWith(gone.Select(state => state.Label ?? ""));
        var own = (states ?? [])
            .Where(state => !gone.Contains(state))
            .ToLookup(state => labels.Contains(state.Label ?? ""));

        // The kept data were judged already, so they must not be taken for stale ones.
        var run =
            labels.Count == 0
                ? new([], settings.Strict)
                : new FleetJudge(
                    Dataset.Of(
                        chosen
                            .Where(group => labels.Contains(group.Label ?? ""))
                            .SelectMany(group => group.Baseline.Read().Separate())
                    ),
                    settings with
                    {
                        Stages = null,
                        Failure = null,
                    },
                    [.. own[true].Select(state => state with { LastStart = long.MinValue })],
                    now
                ).Run(control.Part(0.1, 0.9));
        mayWriteState = damage is null && labels.Count + gone.Count > 0;
        var accepted = run
            .Groups.Where(group => group.Change >= BaselineChange.New)
            .Select(group => group.Label)
            .Concat(gone.Select(state => state.Label))
            .ToList();
        pending =
            mayWriteState && lost is null
                ? kept.FindAll(group => !accepted.Contains(group.Label, Names.Comparer))
                : null;
        return (
            run with
            {
                Untouched = [.. own[false]],
                Forgotten = gone.Count,
                Warnings = mayWriteState ? run.Warnings : [],
            }
        ).With(
            mayWriteState
                ? null
                : damage
                    ?? lost
                    ?? new(
                        "-Accept",
                        "No samples arrived, and the last run found nothing to accept in such a group. Check its name, or pipe in the data to accept. A group that is gone must be named without wildcards."
                    )
        );
    }

    /// <summary>Gives a new folder an empty state before anything else, so that a missing one always means a lost one.</summary>
    public void Start()
    {
        if (!folder.HasBaselines && !IsLost)
            StateFile.Write(folder.BaselinePath, [], JobControl.None);
    }

    public void SavePending()
    {
        if (pending is [_, ..] || (pending is not null && File.Exists(folder.PendingPath)))
            StateFile.Write(folder.PendingPath, pending, JobControl.None);
    }

    public void SaveHistory(RunOutcome run)
    {
        var known = new HashSet<string>(
            run.Groups.Select(group => group.Label ?? "").Concat(run.Untouched.Select(each => each.Label ?? "")),
            Names.Comparer
        );
        History.HadBaselines = folder.HasBaselines || IsLost;
        History.Write(folder.HistoryPath, label => !mayWriteState || known.Contains(label ?? ""));
    }

    /// <summary>The one step after which the run has happened. Baselines that it replaces are copied first.</summary>
    public void Commit(RunOutcome run, JobControl control)
    {
        if (!mayWriteState)
            return;
        if (run.Forgotten > 0 || run.Groups.Any(group => group.Change == BaselineChange.Replaced))
            folder.KeepPrevious(now);
        StateFile.Write(folder.BaselinePath, run.Next, control);
    }

    private bool IsLost => !folder.HasBaselines && (stored is null || (stored.HadBaselines ?? folder.HasTraces));

    /// <summary>New baselines would hide whatever has gone wrong since the lost ones were made, so they must be asked for.</summary>
    private (List<GroupState>? Groups, UntestedItem? Damage) Read(JobControl control) =>
        IsLost && !settings.Accept.Contains("*")
            ? (
                null,
                new(
                    folder.BaselinePath,
                    "The file is gone, though earlier runs had baselines. Nothing was compared with one. Restore it, or give -Accept * to start new baselines."
                )
            )
            : folder.Read(readClixml, control);

    private (List<GroupState> Groups, UntestedItem? Damage) ReadPending()
    {
        try
        {
            return (File.Exists(folder.PendingPath) ? StateFile.Read(folder.PendingPath, JobControl.None) : [], null);
        }
        catch (Exception exception) when (FileImporter.AsFault(exception) is { Id: not ErrorId.OutOfMemory } fault)
        {
            return (
                [],
                new(
                    folder.PendingPath,
                    $"{fault.Message} It holds only the data that wait to be accepted, so pipe those in again with -Accept."
                )
            );
        }
    }
}

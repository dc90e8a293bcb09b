using ConvStat.Check.State;
using ConvStat.Data.Datasets;

namespace ConvStat.Check.Judging;

/// <summary>A check against the state in its folder: reads the baselines, runs the check, and saves what has changed.</summary>
/// <param name="readClixml">Opens the baseline of version 1.1.</param>
internal sealed class FolderCheck(CheckFolder folder, CheckSettings settings, Func<string, Dataset> readClixml)
{
    private readonly CheckHistory? stored = CheckHistory.Read(folder.HistoryPath);
    private bool mayWriteBaselines;
    private List<Baseline>? pending;

    public CheckHistory History => field ??= stored ?? new() { HadBaselines = true };

    /// <param name="data">Null where nothing arrived.</param>
    public CheckFindings Run(Dataset? data, JobControl control)
    {
        var (baselines, damage) = Read(control.Part(0, 0.1));
        var findings = new FleetCheck(data, settings, baselines).Run(control.Part(0.1, 0.9));
        findings.Trouble.InsertRange(0, damage is null ? [] : [damage]);
        findings.Warnings.AddRange([
            .. data?.Warnings ?? [],
            .. stored is null ? ["The history of earlier runs is damaged, and starts anew."] : (string[])[],
        ]);
        mayWriteBaselines =
            damage is null && (findings.Forgotten > 0 || (data is not null && findings.Baselines.Count > 0));
        if (findings.Groups.Exists(group => group.Data is not null))
            pending =
            [
                .. findings
                    .Groups.Where(group => group is { CanBeAccepted: true, Data: not null })
                    .AsParallel()
                    .AsOrdered()
                    .Select(group => Baseline.Of(group.Data!.Group)),
            ];
        return findings;
    }

    /// <summary>Accepts groups with the data that the last run kept for them. The other groups are left alone.</summary>
    public CheckFindings AcceptPending(JobControl control)
    {
        var (baselines, damage) = Read(control.Part(0, 0.1));
        var kept = File.Exists(folder.PendingPath) ? BaselineFile.Read(folder.PendingPath, control.Silent) : [];
        var chosen = kept.FindAll(group => settings.Accepts(group.Group));
        var hasData = new HashSet<string>(chosen.Select(group => group.Group ?? ""), Names.Comparer);
        var own = (baselines ?? []).ToLookup(baseline =>
            hasData.Contains(baseline.Group ?? "")
            || (
                settings.NamesExactly(baseline.Group)
                && History.LastStatus(baseline.Group) is null or GroupStatus.NotTested
            )
        );
        var findings =
            chosen.Count == 0 || damage is not null
                ? new(settings.Strict) { Forgotten = own[true].Count() }
                : new FleetCheck(
                    Dataset.Of(chosen.SelectMany(group => group.Read().Separate())),
                    settings with
                    {
                        Stages = null,
                    },
                    [.. own[true]]
                ).Run(control.Part(0.1, 0.9));
        findings.Untouched.AddRange(own[false]);
        mayWriteBaselines = damage is null && chosen.Count + findings.Forgotten > 0;
        if (mayWriteBaselines)
            pending = [.. kept.Except(chosen)];
        else
            findings.Trouble.Add(
                damage
                    ?? new(
                        "-Accept",
                        "No samples arrived, and the last run found nothing to accept in such a group. Check its name, or pipe in the data to accept."
                    )
            );
        return findings;
    }

    /// <summary>Writes the baselines, after a copy of any that are replaced.</summary>
    public void SaveBaselines(CheckFindings findings, long now, JobControl control)
    {
        if (!mayWriteBaselines)
            return;
        if (findings.Forgotten > 0 || findings.Groups.Exists(group => group.WasAccepted))
            folder.KeepPrevious(now);
        BaselineFile.Write(folder.BaselinePath, findings.Baselines, control);
    }

    /// <summary>Writes the history, and the data that may yet be accepted.</summary>
    public void SaveHistory(CheckFindings findings)
    {
        if (pending is [_, ..] || (pending is not null && File.Exists(folder.PendingPath)))
            BaselineFile.Write(folder.PendingPath, pending, JobControl.None);
        var known = new HashSet<string>(
            findings
                .Groups.Select(group => group.Label ?? "")
                .Concat(findings.Untouched.Select(each => each.Group ?? "")),
            Names.Comparer
        );
        History.HadBaselines |= folder.HasBaselines;
        History.Write(folder.HistoryPath, label => !mayWriteBaselines || known.Contains(label ?? ""));
    }

    /// <summary>New baselines would hide whatever has gone wrong since the lost ones were made, so they must be asked for.</summary>
    private (List<Baseline>? Baselines, UntestedItem? Damage) Read(JobControl control) =>
        !folder.HasBaselines && History.HadBaselines && !settings.Accept.Contains("*")
            ? (
                null,
                new(
                    folder.BaselinePath,
                    "The file is gone, though earlier runs had baselines. Nothing was compared with one. Restore it, or give -Accept * to start new baselines."
                )
            )
            : folder.Read(readClixml, control);
}

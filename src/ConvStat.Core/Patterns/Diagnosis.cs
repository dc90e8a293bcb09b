using ConvStat.Criteria;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Numerics;

namespace ConvStat.Patterns;

/// <summary>
/// Finds in what way two sides differ. A pattern is named, with its usual cause, only where it is both clear of chance
/// and most of the difference. Otherwise the widest gap is given.
/// </summary>
/// <param name="areTimes">Whether the values are known to be times. Only then can rounding down be a cause.</param>
internal sealed class Diagnosis(SideEstimates sides, Decision decision, bool areTimes)
{
    private readonly List<Fact> evidence = decision.Evidence;
    private readonly LevelPatterns levels = new(
        sides,
        areTimes && sides.Ranges is null ? RoundingError.Of(sides.Roles) : default
    );

    public Finding Describe(DifferentTimes? times)
    {
        if (sides.Ranges is { } ranges)
            return OfRanges(ranges);

        // These come from how the data were taken, and would make any other cause a guess.
        var found = UnitPattern.Describe(sides.Roles) ?? SamplingTimes.Describe(sides, times);
        if (found is not null)
            return found;
        found = OfMeans() ?? Timed() ?? (sides.Checks is null ? Untimed() : BeyondAllowance());
        var blame = BlameOf(found);
        return (
            blame is null
                ? found
                : Finding.Of(found.Kind, [.. found.Facts.Where(fact => fact is not LikelyCause), blame])
        ).And(
            SkippedStages.Describe(sides, found),
            found.When is null && sides.Clusters is null ? SidePatterns.BetterSide(sides, areTimes) : null,
            times
        );
    }

    /// <summary>The patterns would take the buckets' middles for values, so only what a criterion has seen is told.</summary>
    private Finding OfRanges(RangeEstimates ranges)
    {
        switch (evidence.OrderBy(fact => fact is WhereverInBuckets).FirstOrDefault())
        {
            case TypicalShift shift:
                return Finding.Of(levels.Kind(shift.Own - shift.Other), shift);
            case Surge surge:
                return Finding.Of(surge.Direction == Direction.Higher ? FindingKind.Surge : FindingKind.Lower, surge);
            case WhereverInBuckets bounds:
                return levels.WithCause(bounds, (int)bounds.Direction);
            case { } ofSums:
                return levels.WithCause(ofSums, sides.MeanExcess);
            default:
                var shares = sides.Shares(sides.Gap.Widest.Point, above: true);
                var bucket = ranges.SharedBuckets!.Of(shares.Value);
                return Finding.Of(
                    sides.ShareOfArea(0) >= Thresholds.Most
                        ? levels.Kind(shares.Own - shares.Other)
                        : FindingKind.Shape,
                    shares with
                    {
                        Value = Decimals.Trim(bucket.Upper ?? bucket.Lower),
                    }
                );
        }
    }

    /// <summary>Where the means or the replicates decided, the pooled distributions do not speak for them.</summary>
    private Finding? OfMeans() =>
        (decision.Kind, evidence.FirstOrDefault()) switch
        {
            (QuestionKind.Means or QuestionKind.Replicates or QuestionKind.SeparateClusters, MeanShift shift) => sides
                .Roles
                .HasStages
                ? levels.WithCause(shift, shift.Excess)
                : Finding.Of(levels.Kind(shift.Excess), shift),
            (QuestionKind.Means, BeyondAllowance beyond) => Finding.Of(levels.Kind(sides.MeanExcess), beyond),
            (QuestionKind.Replicates, ShareShift shares) => Finding.Of(FindingKind.Shape, shares),
            _ => null,
        };

    /// <summary>A change that was found over time: an episode, a surge, or a level that far outliers hide from the means.</summary>
    private Finding? Timed()
    {
        var surge = evidence.OfType<Surge>().FirstOrDefault();
        if (evidence.OfType<TypicalShift>().FirstOrDefault() is { } shift)
        {
            double excess = shift.Own - shift.Other;
            if (
                shift.When is null
                && sides.Checks is null
                && sides.MeanIsClear
                && excess * sides.MeanExcess > 0
                && surge is null
            )
                return null;
            return Finding.Of(levels.Kind(excess), shift, surge, ShapePatterns.RareValues(sides, levels)?.Facts[0]);
        }

        if (surge is not null)
            return Finding.Of(surge.Direction == Direction.Higher ? FindingKind.Surge : FindingKind.Lower, surge);
        return
            evidence.OfType<StageExcess>().FirstOrDefault() is { } stages
            && (stages.When is not null || (!sides.MeanIsClear && !evidence.OfType<BeyondAllowance>().Any()))
            && !levels.RoundingCouldCause(stages.Excess, isCapped: stages.Ceiling is not null)
            ? levels.WithCause(stages, stages.Excess)
            : null;
    }

    private Finding Untimed() =>
        FamilyPatterns.Describe(sides, evidence)
        ?? ShapePatterns.ImpossibleValues(sides)
        ?? SidePatterns.TooWide(sides)
        ?? ShapePatterns.RareValues(sides, levels)
        ?? ShapePatterns.OneValue(sides)
        ?? WithoutFarOutliers()
        ?? levels.SharedLoad()
        ?? TailPattern.Describe(sides)
        ?? levels.Shift()
        ?? ShapePatterns.Spread(sides, levels)
        ?? ShapePatterns.WidestGap(sides);

    /// <summary>The check that decided, and for stages the cause that their whole distributions suggest.</summary>
    private Finding BeyondAllowance()
    {
        var beyond = evidence.OfType<BeyondAllowance>().FirstOrDefault();
        var kind = levels.Kind(beyond is null ? sides.MeanExcess : (int)beyond.Check.Direction);
        var pattern = sides.Roles.HasStages ? Untimed() : null;
        return Finding.Of(
            pattern is null or { Kind: FindingKind.Shape } ? kind : pattern.Kind,
            [
                beyond ?? (Fact)sides.MeanShift,
                .. pattern?.Facts.Where(fact => fact is LikelyCause or RoundingExplains or SharedLoad) ?? [],
            ]
        );
    }

    /// <summary>
    /// A few timeouts more on one side, by chance, would rule the means and make a plain shift look like a change of the
    /// tail. So where both sides have about as many far outliers, they are compared again with those capped.
    /// </summary>
    private Finding? WithoutFarOutliers()
    {
        if (sides.Comparison.Sizes.IsFit || FarOutliers.Ceiling(sides.Roles) is not { } ceiling)
            return null;
        var last = Array.FindLast(sides.Gap.Thresholds, at => sides.Comparison.Grid.ValueAt(at.Point) <= ceiling);
        if (last.Size >= Thresholds.Clear * last.Error)
            return null;
        var plain = new TestOptions(MethodCatalog.Regularized)
        {
            Alpha = sides.Options.Alpha,
            Control = sides.Options.Control.Silent,
        };
        var capped = SideEstimates.Of(sides.Roles.WithTermsAtMost(ceiling), sides.Comparison.Noise, plain);

        // Capping alone can put stages above their total.
        return (capped.Roles.HasStages && capped.MeanExcess < 0) || TailPattern.Describe(capped) is not null ? null
            : new LevelPatterns(capped, levels.Rounding).Shift() is { } shift
                ? Finding.Of(shift.Kind, [capped.MeanShift with { Ceiling = ceiling }, .. shift.Facts.Skip(1)])
            : null;
    }

    /// <summary>Where a sum differs from its baseline, the term that accounts for most of it during the episode.</summary>
    private StageToBlame? BlameOf(Finding found)
    {
        var (now, before) = (sides.Roles.Left, sides.Roles.Right);
        if (!before.IsBaseline || now.Variables.Count < 2 || now.Variables.Count != before.Variables.Count)
            return null;
        now = (found.When is { } episode ? now.During(episode.Covers) : null) ?? now;
        double excess = MeanDifference.Of(now, before);
        return
            excess * (found.Kind == FindingKind.Lower ? -1 : 1) < 0
            && found.Kind is FindingKind.Higher or FindingKind.Lower or FindingKind.Surge
            ? null
            : Blame.Of(Blame.Changes(now, before), excess) as StageToBlame;
    }
}

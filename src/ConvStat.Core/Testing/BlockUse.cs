using ConvStat.Convolution;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Samples;

namespace ConvStat.Testing;

/// <summary>Decides whether a test can allow for bursts and clusters, and says so where it should and cannot.</summary>
internal static class BlockUse
{
    private const string Plain =
        " The rows count as independent, so a difference may be a false alarm, and an interval too narrow.";

    /// <param name="method">Null for an estimate.</param>
    /// <param name="mayBeShort">Whether a period of too few blocks counts as independent rows, and is no error.</param>
    /// <returns>No noise where the rows must count as independent.</returns>
    public static (RunNoise? Noise, List<string> Warnings) Find(
        IReadOnlyList<SideModel> sides,
        TestMethod? method,
        bool mayBeShort = false
    )
    {
        var samples = sides.SelectMany(side => side.Samples).ToList();
        var variables = sides.SelectMany(side => side.Variables).Where(variable => variable.Size > 0).ToList();
        int kinds = variables.Select(variable => variable.Blocks?.Kind).Distinct().Count();
        var warnings = new List<string>();
        if (kinds > 1 || samples.Exists(sample => sample.Noticed.LostBlocks))
            warnings.Add(
                "Only some samples have blocks, or their kinds differ, so the blocks were not used."
                    + Plain
                    + " Tally all of them with the same one of -TimeProperty, -InOrder and -ClusterBy."
            );
        else if (variables is [{ Blocks: not null }, ..] && method?.UsesBlocks == false)
            warnings.Add($"{method} does not use the samples' blocks.{Plain} {MethodWarnings.UseDefault}");
        else if (variables is [{ Blocks: not null }, ..])
        {
            var runs = Runs.Of(variables.ConvertAll(variable => variable.Blocks!));
            return (
                mayBeShort && runs.NarrowestSpan.Count < runs.Needed ? null : new(Checked(runs, variables)),
                warnings
            );
        }

        if (BurstRemedy(samples) is { } remedy)
            warnings.Add($"The rows come in bursts: neighbouring ones are alike.{Plain} {remedy}");
        return (null, warnings);
    }

    /// <summary>What to do about rows that come in bursts, or null if none were seen to.</summary>
    public static string? BurstRemedy(IEnumerable<DiscreteSample> samples)
    {
        var bursty = samples.Select(sample => sample.Noticed).Where(notes => notes.Bursts).ToList();
        string? column = bursty.Select(notes => notes.TimeColumn).FirstOrDefault(name => name is not null);
        return bursty.Count == 0 ? null
            : column is null
                ? "Where the rows are read, give -TimeProperty and the column that dates them, or -InOrder if there is none."
            : $"Where the rows are read, give -TimeProperty {TextFormat.Argument(column)}, or else -InOrder.";
    }

    /// <summary>Each side's mean in each run, where the runs are stretches of time.</summary>
    public static ValueList<TimelineEntry>? Timeline(SideModel left, SideModel right, Runs? runs)
    {
        if (runs?.Kind != BlockKind.Time)
            return null;
        var (leftMean, rightMean) = (left.Mean, right.Mean);
        return new(
            Enumerable
                .Range(0, runs.Count)
                .Select(run => new TimelineEntry(
                    UnixTime.ToDateTime(runs.Range(run).From),
                    UnixTime.ToDateTime(runs.Range(run).To),
                    Rounded(leftMean, left.MeanIn(runs, run)?.Excess),
                    Rounded(rightMean, right.MeanIn(runs, run)?.Excess)
                ))
        );

        // A run of zeros would otherwise keep the rounding error of the whole mean.
        static double? Rounded(double mean, double? excess) =>
            excess is { } by && Math.Abs(mean + by) < 1e-13 * Math.Abs(mean) ? 0 : mean + excess;
    }

    private static Runs Checked(Runs runs, List<Variable> variables)
    {
        var (narrowest, span) = runs.NarrowestSpan;
        if (span >= runs.Needed)
            return runs;
        var (unit, remedy) = runs.Kind switch
        {
            BlockKind.Cluster => ("clusters", "Collect more clusters, or give -ClusterBy a finer label."),
            BlockKind.Time => (
                "stretches of time",
                "Collect data over a longer time, or use -InOrder if the times are coarse."
            ),
            _ => ("stretches of the input", "Collect more rows, or leave -InOrder out."),
        };
        throw new ConvStatException(
            ErrorId.TooFewBlocks,
            $"'{variables[narrowest].Name}' lies in only {TextFormat.Of(span)} of the {unit}, and it takes {TextFormat.Of(runs.Needed)} to see how much they differ. {remedy}"
        );
    }
}

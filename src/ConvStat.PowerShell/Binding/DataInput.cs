using System.Runtime.CompilerServices;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Hypotheses;

namespace ConvStat.PowerShell.Binding;

/// <summary>The data of one call, piped in or given directly, and what is known to be absent from them.</summary>
/// <param name="sides">Each side as the user wrote it; null stands for the sum of all variables.</param>
internal sealed class DataInput(
    RowOptions given,
    string[]?[] sides,
    Action<IEnumerable<string>> warn,
    JobControl control
)
{
    private readonly List<IReadOnlyList<UntestedItem>> untested = [];
    private RowOptions options = given;
    private PipedInput? piped;
    private bool hasPipeline;

    /// <summary>The first side, where it is given directly.</summary>
    public object? Sample { get; init; }

    /// <summary>The files that the data lack and the groups that have failed so far.</summary>
    public UntestedItem[] Untested => UntestedItem.Union(untested);

    public void ExpectPipeline(bool isConnected)
    {
        options = options with
        {
            Counts = [.. sides.SelectMany(side => side ?? []).SelectMany(FormulaParser.CountsIn)],
        };
        if (!sides.Contains(null))
            options = options with { Wanted = [.. FormulaParser.PossibleNames(sides.SelectMany(side => side!))] };
        (piped, hasPipeline) = (new(options, control), isConnected);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(object? item) => piped?.Add(item);

    public void NoteUntested(UntestedItem item) => untested.Add([item]);

    /// <summary>The sides of each group, with every variable on its own.</summary>
    /// <param name="reference">The second side, where it is given directly.</param>
    public List<GroupSides> ReadSides(object? reference = null)
    {
        if (piped is not null)
            return GroupSides.Of(ReadPiped(), sides);
        var left = (ReadDirect(nameof(Sample), "X", Sample), sides[0]);
        return
        [
            GroupSides.Of(
                sides.Length == 1 ? [left] : [left, (ReadDirect("ReferenceSample", "Y", reference), sides[1])]
            ),
        ];
    }

    public Dataset ReadTuples() =>
        piped is not null
            ? ReadPiped()
            : Noted(new DirectSamples(nameof(Sample), "X", options, control).Together(Sample));

    public Dataset ReadPiped() =>
        hasPipeline
            ? Noted(piped!.Finish())
            : throw new ConvStatException(
                ErrorId.NoData,
                "There are no observations. Pipe rows or samples in, or give arrays of values as -Sample, and those of a second side as -ReferenceSample."
            );

    /// <summary>Each group's sum, and the same terms in a baseline.</summary>
    public List<GroupSides> ReadSumsWithBaseline(object? baseline)
    {
        var data = piped is null ? Dataset.Of(ReadDirect(nameof(Sample), "X", Sample)) : ReadPiped();
        var earlier =
            piped is null && baseline is not StoredFiles
                ? Dataset.Of(ReadDirect("Baseline", "X", baseline))
                : ReadBaseline(baseline);
        return BaselineSides.Of(data, earlier, sides[0] ?? [.. data.VariableNames], null);
    }

    /// <summary>Reads earlier data as if they had been piped in.</summary>
    public Dataset ReadBaseline(object? argument)
    {
        try
        {
            var input = new PipedInput(options with { AllowsUngroupedSamples = true }, control);
            input.Add(
                argument is StoredFiles files
                    ? files.Read(options with { AllowsUngroupedSamples = true }, control, warn).ToList()
                    : argument
            );
            return Noted(input.Finish());
        }
        catch (ConvStatException fault)
        {
            throw fault.In("-Baseline");
        }
    }

    private List<DiscreteSample> ReadDirect(string parameter, string letter, object? argument)
    {
        var reader = new DirectSamples(parameter, letter, options, control);
        var samples = reader.Separate(argument);
        warn(reader.Warnings);
        NoteNotRead(UntestedItem.Union(samples.Select(sample => sample.Noticed.NotRead)));
        if (samples.Select(sample => sample.Group).OfType<string>().Distinct().Count() > 1)
            warn([
                $"The samples of -{parameter} belong to several groups, and are all added up as terms. For a result for each group, pipe them in.",
            ]);
        return samples;
    }

    private Dataset Noted(Dataset data)
    {
        warn(data.Warnings);
        NoteNotRead(data.NotRead);
        return data;
    }

    private void NoteNotRead(IReadOnlyList<UntestedItem> files)
    {
        untested.Add(files);
        if (files.Count > 0)
            warn([
                $"The data lack {TextFormat.Counted(files.Count, "file")} that could not be read: {TextFormat.List(files.Select(file => file.Name), 3)}.",
            ]);
    }
}

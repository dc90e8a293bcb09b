using ConvStat.Data.Datasets;
using ConvStat.Data.Formats.Delimited;
using ConvStat.Data.Formats.Json;
using ConvStat.Data.Formats.Spaced;
using ConvStat.Data.Formats.Workbooks;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Methods.Allowances;

namespace ConvStat.Data.Formats;

/// <summary>What became of one file.</summary>
internal sealed record FileOutcome(
    string Path,
    ConvStatException? Fault,
    List<string> Warnings,
    List<string> Decisions
);

/// <summary>Tallies files into one dataset. Each counts whole or not at all, and a bad one never costs the others.</summary>
/// <param name="starting">Told the path of each file before it is read.</param>
internal sealed class FileImporter(
    RowOptions rows,
    FormatOptions format,
    JobControl control,
    Action<string>? starting = null
)
{
    private static readonly IFileFormat[] Formats =
    [
        new WorkbookFormat(),
        new RefusedFormats(),
        new JsonFormat(),
        new W3CFormat(),
        new AccessLogFormat(),
        new SpacedTextFormat(),
        new DelimitedFormat(),
    ];

    private readonly SharedConventions shared = new();

    public (Dataset Data, List<FileOutcome> Files) Import(IReadOnlyList<string> paths)
    {
        var (data, files) = ReadAll(paths);

        // A later file can show that an earlier one was misread, or settle what it could not.
        bool again =
            data.TextColumns.Overlaps(shared.Numeric)
            || data.AssumedPoints.Overlaps(shared.DecimalCommas)
            || (shared.DayFirst.Count == 1 && files.Exists(file => file.Fault?.Id == ErrorId.AmbiguousTime));
        return again ? ReadAll(paths) : (data, files);
    }

    private (Dataset, List<FileOutcome>) ReadAll(IReadOnlyList<string> paths)
    {
        var (data, files, absent) = (new Dataset(), new List<FileOutcome>(), new AbsentColumns());
        foreach (string path in paths)
        {
            starting?.Invoke(path);
            var (outcome, done) = (new FileOutcome(path, null, [], []), files.Count);
            try
            {
                var own = Read(outcome, data, control.Part((double)done / paths.Count, 1.0 / paths.Count));
                data.Add(own);
                shared.Add(own.Shown);
                absent.Note(own, outcome);
            }
            catch (Exception exception) when (AsFault(exception) is { } fault)
            {
                outcome = outcome with { Fault = fault, Warnings = [] };
                data.AddNotRead([new(path, fault.Message)]);
            }
            files.Add(outcome);
        }
        absent.CountAsMissing(data, rows.Joint);
        return (data, files);
    }

    private Dataset Read(FileOutcome outcome, Dataset earlier, JobControl part)
    {
        var file = new InputFile(
            new(outcome.Path, part),
            rows with
            {
                FileName = Path.GetFileName(outcome.Path),
                Shared = shared,
            },
            format,
            earlier
        );
        try
        {
            var data = Array.Find(Formats, each => each.Recognizes(file))!.Read(file);
            if (
                file.IsText
                && file.Text.CheckNames(
                    data.VariableNames.Concat(data.Groups.Select(group => group.Label).OfType<string>())
                )
                    is { } guess
            )
                data.Warnings.Add(guess);
            outcome.Warnings.AddRange(data.Checked().Warnings);
            return data;
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.MissingProperty && file.IsText && file.Text.IsGuessed)
        {
            throw fault.With("The file is not UTF-8: if a name looks garbled, give its code page with -Encoding.");
        }
        finally
        {
            outcome.Decisions.AddRange(file.Decisions.Take(1));
            if (file.Source.IsCompressed)
                outcome.Decisions.Add("compression: gzip");
            if (file.IsText)
                outcome.Decisions.Add($"encoding: {file.Text.EncodingName}");
            outcome.Decisions.AddRange(file.Decisions.Skip(1));
        }
    }

    /// <summary>The fault in a file that an exception stands for, or null.</summary>
    public static ConvStatException? AsFault(Exception exception) =>
        ConvStatException.From(exception)
        ?? exception switch
        {
            IOException or UnauthorizedAccessException => new(
                ErrorId.FileUnreadable,
                $"The file cannot be read. {exception.Message} Check its permissions, and that no program has locked it.",
                exception
            ),

            // The libraries have no single exception for a damaged file.
            ArgumentException
            or FormatException
            or InvalidDataException
            or IndexOutOfRangeException
            or NotSupportedException => FileSource.Malformed(
                $"The file could not be read as a table ({exception.Message}). Check its format, or save it again as CSV.",
                exception
            ),
            _ => null,
        };
}

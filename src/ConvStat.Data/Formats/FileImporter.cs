using System.IO.Compression;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats.Delimited;
using ConvStat.Data.Formats.Histograms;
using ConvStat.Data.Formats.Json;
using ConvStat.Data.Formats.Lines;
using ConvStat.Data.Formats.Spaced;
using ConvStat.Data.Formats.Workbooks;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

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
        new PatternFormat(),
        new RefusedFormats(),
        new HistogramFormat(),
        new BenchmarkFormat(file =>
            Array.Find(Formats!, each => each is not BenchmarkFormat && each.Recognizes(file))!.Read(file)
        ),
        new W3CFormat(),
        new LineLogFormat(KnownLayouts.WithHeads),
        new JsonFormat(),
        new LineLogFormat([KnownLayouts.Logfmt]),
        new SpacedTextFormat(),
        new DelimitedFormat(),
    ];

    private readonly SharedConventions shared = new();

    /// <summary>The names that a file has, as far as its start shows. None where it cannot be read.</summary>
    public static IReadOnlyList<string> Columns(string path, FormatOptions format, JobControl control) =>
        new FileImporter(new() { Wanted = ["\u0001"], RequiresWanted = true }, format with { IsPeek = true }, control)
            .Import([path])
            .Files[0]
            .Fault?.Known
        ?? [];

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
        for (int i = 0; i < paths.Count; i++)
        {
            var part = control.Part((double)i / paths.Count, 1.0 / paths.Count);
            using var archive = ZipFolder.Open(paths[i]);
            List<ZipArchiveEntry?> entries = archive is null
                ? [null]
                : [.. ZipFolder.Files(archive).Take(format.IsPeek ? 1 : int.MaxValue)];
            for (int k = 0; k < entries.Count; k++)
                Add(
                    entries[k] is { } entry ? $"{paths[i]}/{entry.FullName}" : paths[i],
                    entries[k],
                    part.Part((double)k / entries.Count, 1.0 / entries.Count)
                );
        }
        // A file without rows, such as a log that was just rotated, is a fault only where no other file has any.
        for (int i = 0; i < files.Count; i++)
        {
            if (files[i].Fault is { IsEmptySource: true } && data.Groups.Count > 0)
                files[i] = files[i] with
                {
                    Fault = null,
                    Warnings = rows is { Where.Count: 0, Window: null } ? ["It has no rows."] : [],
                };
        }

        data.AddNotRead([
            .. files
                .Where(file => file.Fault is not null)
                .Select(file => new UntestedItem(file.Path, file.Fault!.Message)),
        ]);
        absent.CountAsMissing(data, rows.Joint);
        return (data, files);

        void Add(string path, ZipArchiveEntry? entry, JobControl part)
        {
            starting?.Invoke(path);
            var outcome = new FileOutcome(path, null, [], []);
            try
            {
                var own = Read(outcome, new(path, part, entry), data);
                data.Add(own);
                shared.Add(own.Shown);
                absent.Note(own, outcome);
            }
            catch (Exception exception) when (AsFault(exception) is { } fault)
            {
                outcome = outcome with { Fault = fault, Warnings = [] };
            }
            files.Add(outcome);
        }
    }

    private Dataset Read(FileOutcome outcome, FileSource source, Dataset earlier)
    {
        var file = new InputFile(
            source,
            rows with
            {
                FileName = Path.GetFileName(outcome.Path),
                Shared = shared,
            },
            format,
            earlier
        );
        IFileFormat? kind = null;
        try
        {
            var data = (kind = Array.Find(Formats, each => each.Recognizes(file)))!.Read(file);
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
        catch (ConvStatException fault)
            when (fault.Id is ErrorId.MissingProperty or ErrorId.NoData or ErrorId.MalformedFile
                && kind is DelimitedFormat or SpacedTextFormat
            )
        {
            throw fault.With(PatternFormat.Advice(file));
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

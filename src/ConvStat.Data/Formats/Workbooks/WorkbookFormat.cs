using System.IO.Compression;
using System.Xml;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ConvStat.Data.Formats.Workbooks;

/// <summary>Reads one worksheet of an Excel workbook.</summary>
internal sealed class WorkbookFormat : IFileFormat
{
    private const long MostUnpacked = 2L << 30;

    /// <summary>A zip archive, or the older container that xls and password-protected workbooks use.</summary>
    public bool Recognizes(InputFile file) =>
        ZipFolder.IsZip(file.Source) || file.Source.Start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public Dataset Read(InputFile file)
    {
        using var stream = Seekable(file.Source);
        try
        {
            using var archive = Unpack(stream);
            using var reader = ExcelReaderFactory.CreateReader(
                stream,
                new() { FallbackEncoding = Encodings.Western, LeaveOpen = true }
            );
            var (sheet, others) = Choose(Survey(reader, file.Rows), file.Format.WorksheetName);
            var errors = archive is null ? null : SheetErrors.Find(archive, sheet.Name);
            file.Decisions.Add($"format: workbook, sheet '{sheet.Name}'");
            reader.Reset();
            for (int i = 0; i < sheet.Index; i++)
                reader.NextResult();

            var data = Tally(file, sheet, Rows(reader, errors), errors?.SelectMany(cells => cells) ?? []);
            if (
                errors is null
                && data.Groups.Exists(group =>
                    group.Samples.Any(sample => sample.Missing > 0) || group.Joints.Any(joint => joint.Missing > 0)
                )
            )
                data.Warnings.Add(
                    "Some values are missing, and in this kind of workbook an error such as #DIV/0! looks the same as a blank. Save it as xlsx to have errors found."
                );
            if (others.Count > 0)
                data.Warnings.Add(
                    $"Only the sheet '{sheet.Name}' was read. For {TextFormat.List(others.Select(other => $"'{other.Name}'"))}, give -WorksheetName."
                );
            return data;
        }
        catch (Exception fault)
            when (fault
                    is ExcelReaderException
                        or InvalidDataException
                        or XmlException
                        or FormatException
                        or NotSupportedException
                        or ArgumentException
                        or InvalidOperationException
                        or NullReferenceException
                        or IndexOutOfRangeException
                        or KeyNotFoundException
            )
        {
            // The library has no single exception for a damaged workbook.
            throw FileSource.Malformed(
                $"This is not a workbook that can be read ({fault.Message}). Save it again as xlsx, without a password, or as CSV.",
                fault
            );
        }
    }

    private static Dataset Tally(
        InputFile file,
        Sheet sheet,
        IEnumerable<Row> rows,
        IEnumerable<(int Column, string Text)> errors
    )
    {
        var builder = file.NewBuilder(number => $"row {TextFormat.Of(number)} of sheet '{sheet.Name}'");
        var (table, parser) = (new TableReader(file, builder), builder.FirstParser);
        var header = file.Format.Header is null
            ? null
            : TableHeader.Given(file, [new ValueRow(new object?[sheet.Width])]);
        string? warning = null;
        long number = 0;
        foreach (var row in rows)
        {
            if ((++number <= sheet.Header && header is null) || (header is null && row.Reach() == 0))
                continue;
            if (header is not null)
            {
                header.Read(row, number, parser);
            }
            else
            {
                header =
                    sheet.Header >= 0
                        ? new(HeaderFinder.Headings(row), file.Rows, builder.Place(number))
                        : throw TableHeader.Absent(builder.Place(number));
                warning = HeaderFinder.Warning(row, file.Rows, header.Place);
            }
            if (parser.Batch.Count >= 1000)
            {
                table.Add(parser.Batch, header);
                parser.Batch.Clear();
                if (file.Format.IsPeek)
                    break;
            }
        }
        table.Add(parser.Batch, header);
        var data = table.Finish();
        data.Warnings.AddRange(
            from error in errors.GroupBy(cell => cell.Column, (_, same) => same.First())
            let heading = header!.Layout.Headings.ElementAtOrDefault(error.Column) ?? ""
            where data.TextColumns.Contains(heading)
            select $"'{heading}' was left out because it holds {error.Text}. Correct it, or open and save the workbook in a program that calculates."
        );
        if (warning is not null)
            data.Warnings.Add(warning);
        return data;
    }

    /// <summary>A workbook is not read in order, so a compressed one is unpacked into a file that deletes itself.</summary>
    private static Stream Seekable(FileSource source)
    {
        if (source.CanSeek)
            return source.Open();
        var copy = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            4096,
            FileOptions.DeleteOnClose
        );
        try
        {
            using var packed = source.Open();
            var buffer = new byte[1 << 16];
            while (packed.Read(buffer, 0, buffer.Length) is > 0 and int read)
                copy.Write(buffer, 0, copy.Length < MostUnpacked ? read : throw TooLarge());
            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private static ConvStatException TooLarge() =>
        new(
            ErrorId.WorkbookTooLarge,
            "The workbook unpacks to more than 2 GB, which is the limit. Save the sheet as CSV, which has none."
        );

    /// <summary>The archive of an xlsx file, once its size is known to be within the limit.</summary>
    private static ZipArchive? Unpack(Stream stream)
    {
        var archive = stream.ReadByte() == 'P' ? OpenZip(stream) : null;
        if (archive is not null && !ZipFolder.Files(archive).Any())
            throw new ConvStatException(ErrorId.NoData, "The zip archive holds no files. Check what was packed.");
        if (archive?.Entries.Sum(entry => (double)entry.Length) > MostUnpacked)
            throw TooLarge();
        if (archive is not null && SheetErrors.IsStrict(archive))
            throw FileSource.Malformed(
                "This is a Strict Open XML workbook. Save it as an ordinary Excel Workbook (xlsx), or as CSV."
            );
        stream.Position = 0;
        return archive;
    }

    private static ZipArchive OpenZip(Stream stream)
    {
        try
        {
            return new(stream, ZipArchiveMode.Read, leaveOpen: true);
        }
        catch (InvalidDataException fault)
        {
            throw FileSource.Malformed(
                "This zip archive or workbook is cut short: it lacks the list of files at its end. If it is still being written or copied, try again when that has finished. Join the parts of a split archive first.",
                fault
            );
        }
    }

    private static List<Sheet> Survey(IExcelDataReader reader, RowOptions options)
    {
        var sheets = new List<Sheet>();
        do
        {
            List<Row> rows = [.. Rows(reader).Take(HeaderFinder.Rows).Select(row => row.Copy())];
            int header = HeaderFinder.Find(rows, options);
            bool hasNumbers = rows.Skip(header + 1)
                .Any(row =>
                    Enumerable.Range(0, row.Width).Any(column => FieldReader.ReadAsNamed(row.GetValue(column)).IsNumber)
                );
            bool fits = hasNumbers && header >= 0 && HeaderFinder.HasRequired(rows[header], options);
            bool even = header >= 0 && rows.Skip(header + 1).All(row => row.Reach() <= rows[header].Reach());
            bool visible = reader.VisibleState is null or "visible";
            sheets.Add(
                new(
                    sheets.Count,
                    reader.Name,
                    header,
                    (fits ? 8 : 0) + (visible ? 4 : 0) + (fits && even ? 2 : 0) + (hasNumbers ? 1 : 0),
                    reader.FieldCount
                )
            );
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>The sheet that was named, or else the first visible one with a table that fits, and its rivals.</summary>
    private static (Sheet Sheet, List<Sheet> Others) Choose(List<Sheet> sheets, string? name)
    {
        if (name is not null)
            return (
                sheets.Find(sheet => Names.Same(sheet.Name.Trim(), name.Trim()))
                    ?? throw new ConvStatException(
                        ErrorId.WorksheetNotFound,
                        $"There is no sheet {TextFormat.Quote(name)}. The sheets are: {TextFormat.List(sheets.Select(sheet => sheet.Name))}."
                    ),
                []
            );
        var best = sheets.FindAll(sheet => sheet.Merit == sheets.Max(other => other.Merit));
        return (best[0], [.. best.Skip(1)]);
    }

    /// <summary>The rows of the current sheet, in one buffer. A label that is merged down several rows stands in each.</summary>
    private static IEnumerable<Row> Rows(
        IExcelDataReader reader,
        ILookup<int, (int Column, string Text)>? errors = null
    )
    {
        var row = new ValueRow(new object?[reader.FieldCount]);
        var merges = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow && range.FromColumn < row.Width)
            .ToLookup(range => range.FromRow);
        var keepUntil = new int[row.Width];
        for (int index = 0; reader.Read(); index++)
        {
            for (int column = 0; column < row.Width; column++)
            {
                if (index >= keepUntil[column])
                    row.Values[column] = AsDuration(reader.GetValue(column));
            }
            foreach (var (column, text) in errors?[index].Where(error => error.Column < row.Width) ?? [])
                row.Values[column] = text;
            foreach (var range in merges[index].Where(range => !row.Read(range.FromColumn).IsNumber))
                keepUntil[range.FromColumn] = range.ToRow + 1;
            yield return row;
        }
    }

    /// <summary>A time without a date comes as one on the workbook's day zero.</summary>
    private static object? AsDuration(object? value) =>
        value is DateTime time && (time.Year < 1900 || time.Date == new DateTime(1904, 1, 1)) ? time.TimeOfDay : value;

    private sealed record Sheet(int Index, string Name, int Header, int Merit, int Width);
}

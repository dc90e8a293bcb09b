using System.IO.Compression;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>Reads one worksheet of an Excel workbook.</summary>
internal static class Workbook
{
    private const long MostUnpacked = 2L << 30;

    /// <summary>A zip archive, or the older container that xls and password-protected workbooks use.</summary>
    public static bool Recognizes(byte[] start) =>
        start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Dataset Read(Stream stream, RowOptions options, string? sheetName)
    {
        try
        {
            using var archive = Unpack(stream);
            using var reader = ExcelReaderFactory.CreateReader(
                stream,
                new() { FallbackEncoding = Encodings.Western, LeaveOpen = true }
            );
            var sheets = Survey(reader, options);
            var (sheet, others) = Choose(sheets, sheetName);
            var errors = archive is null ? null : SheetErrors.Find(archive, sheet.Name);
            reader.Reset();
            for (int i = 0; i < sheet.Index; i++)
                reader.NextResult();

            string Place(long number) => $"row {TextFormat.Of(number)} of sheet '{sheet.Name}'";
            var table = new TableReader(new(options, Place), sheet.Header + 1, Place);
            long number = 0;
            foreach (var row in Rows(reader, errors))
                table.Add(row, ++number);
            var data = table.Finish();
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
            throw DataFile.Malformed(
                $"This is not a workbook that can be read ({fault.Message}). Save it again as xlsx, without a password, or as CSV.",
                fault
            );
        }
    }

    /// <summary>The archive of an xlsx file, once its size is known to be within the limit.</summary>
    private static ZipArchive? Unpack(Stream stream)
    {
        var archive = stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        if (archive?.Entries.Sum(entry => (double)entry.Length) > MostUnpacked)
            throw new ConvStatException(
                ErrorId.WorkbookTooLarge,
                "The workbook unpacks to more than 2 GB, which is the limit. Save the sheet as CSV, which has none."
            );
        stream.Position = 0;
        return archive;
    }

    private static List<Sheet> Survey(IExcelDataReader reader, RowOptions options)
    {
        var sheets = new List<Sheet>();
        do
        {
            List<Row> rows = [.. Rows(reader).Take(HeaderFinder.Rows).Select(row => row.Copy())];
            int header = HeaderFinder.Find(rows, options);
            bool hasNumbers = rows.Skip(header + 1)
                .Any(row => Enumerable.Range(0, row.Width).Any(cell => row.Read(cell).IsNumber));
            bool fits = hasNumbers && header >= 0 && HeaderFinder.HasAll(rows[header], options.Required);
            bool visible = reader.VisibleState is null or "visible";
            sheets.Add(
                new(sheets.Count, reader.Name, header, (fits ? 4 : 0) + (visible ? 2 : 0) + (hasNumbers ? 1 : 0))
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
            for (int cell = 0; cell < row.Width; cell++)
            {
                if (index >= keepUntil[cell])
                    row.Values[cell] = reader.GetValue(cell);
            }
            foreach (var (cell, text) in errors?[index].Where(error => error.Column < row.Width) ?? [])
                row.Values[cell] = text;
            foreach (var range in merges[index].Where(range => !row.Read(range.FromColumn).IsNumber))
                keepUntil[range.FromColumn] = range.ToRow + 1;
            yield return row;
        }
    }

    private sealed record Sheet(int Index, string Name, int Header, int Merit);
}

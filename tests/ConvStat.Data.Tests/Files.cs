using System.IO.Compression;
using System.Text;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats;
using ConvStat.Data.Rows;
using ConvStat.Data.Tallying;
using ConvStat.Data.Values;

namespace ConvStat.Tests;

/// <summary>Short ways to import files and to show samples.</summary>
internal static class Files
{
    public static readonly RowOptions Any = new();

    public static RowOptions Named(params string[] columns) => new() { Wanted = columns, RequiresWanted = true };

    public static string Input(string name) => Path.Combine(AppContext.BaseDirectory, "inputs", name);

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] entries)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(content);
            }
        }
        return packed.ToArray();
    }

    /// <summary>An xlsx file of one sheet. A short number is a numeric cell, and anything else is text.</summary>
    public static byte[] Workbook(string[][] rows)
    {
        const string Schemas = "http://schemas.openxmlformats.org",
            Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'",
            Links = $"{Schemas}/officeDocument/2006/relationships";
        string cells = string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"));
        return Zip(
            (
                "xl/workbook.xml",
                Bytes(
                    $"<workbook {Main} xmlns:r='{Links}'><sheets><sheet name='Log' sheetId='1' r:id='a'/></sheets></workbook>"
                )
            ),
            (
                "xl/_rels/workbook.xml.rels",
                Bytes(
                    $"<Relationships xmlns='{Schemas}/package/2006/relationships'><Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
                )
            ),
            ("xl/worksheets/sheet1.xml", Bytes($"<worksheet {Main}><sheetData>{cells}</sheetData></worksheet>"))
        );

        static string Cell(string text) =>
            text.Length < 15 && char.IsDigit(text[^1])
                ? $"<c><v>{text}</v></c>"
                : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
    }

    public static Imported Import(RowOptions options, params string[] texts) =>
        Import(options, new(), [.. texts.Select(Bytes)]);

    public static Imported Import(RowOptions options, FormatOptions format, params byte[][] contents)
    {
        var folder = Directory.CreateTempSubdirectory("convstat");
        try
        {
            string[] paths = [.. contents.Select((_, i) => Path.Combine(folder.FullName, $"{i + 1}.log"))];
            foreach (var (path, content) in paths.Zip(contents))
                File.WriteAllBytes(path, content);
            return ImportPaths(options, format, paths);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static Imported ImportPaths(RowOptions options, FormatOptions format, params string[] paths)
    {
        var (data, files) = new FileImporter(options, format, JobControl.None).Import(paths);
        return new(data, files);
    }

    /// <summary>Tallies rows as the cmdlets tally piped ones.</summary>
    public static Dataset Pipe(RowOptions options, string[] headings, IEnumerable<object[]> rows)
    {
        var builder = new DatasetBuilder(options);
        var layout = new Layout(headings, options);
        foreach (var (i, row) in rows.Index())
            builder.Add(layout, new ValueRow(row), i + 1);
        return builder.Finish().Checked();
    }

    /// <summary>Such as "web/Dns 0:3 1:2 missing 1; web/Total 2:5".</summary>
    public static string Show(Dataset data) =>
        string.Join(
            "; ",
            data.Samples.Cast<DiscreteSample>()
                .Select(sample =>
                    $"{sample.Group}/{sample.Name}".TrimStart('/')
                    + string.Concat(
                        sample.Values.Zip(sample.Counts, (value, count) =>
                            FormattableString.Invariant($" {value}:{count}")
                        )
                    )
                    + (sample.Missing > 0 ? $" missing {sample.Missing}" : "")
                )
        );

    /// <summary>Everything that would be stored.</summary>
    public static string Stored(Dataset data) => System.Text.Json.JsonSerializer.Serialize(data.Samples);
}

internal sealed record Imported(Dataset Data, List<FileOutcome> Outcomes)
{
    /// <summary>The dataset, where every file was read.</summary>
    public Dataset Whole => Outcomes.Find(file => file.Fault is not null) is { } bad ? throw bad.Fault : Data;

    public string Shown => Show(Whole);

    public string Warnings => string.Join("\n", Outcomes.SelectMany(file => file.Warnings));
}

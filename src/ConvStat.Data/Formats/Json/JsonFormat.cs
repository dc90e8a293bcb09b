using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats.Delimited;
using ConvStat.Data.Formats.Lines;
using ConvStat.Data.Rows;

namespace ConvStat.Data.Formats.Json;

/// <summary>JSON Lines behind any prefix, an array of objects, or documents one after another over any number of lines.</summary>
internal sealed class JsonFormat : IFileFormat
{
    /// <summary>How much of a document is searched for names.</summary>
    private const int Searched = 1 << 22;

    private static readonly Regex Start = new(@"\A\s*(\{|(\[\s*)+[{\]])");

    public bool Recognizes(InputFile file) =>
        file.Source.Extension is ".JSONL" or ".NDJSON" or ".JSON" || Start.IsMatch(file.Text.Preview) || IsLog(file);

    public Dataset Read(InputFile file)
    {
        string first = file.FirstLines.FirstOrDefault(line => !JsonText.IsComment(line.AsSpan())) ?? "";
        bool byLines =
            first.Length == 0
            || (!Start.IsMatch(first) && first != "[" && IsLog(file))
            || (
                first[0] != '['
                && (
                    JsonText.LengthOfValue((first + "\n").AsSpan(), 1) >= 0
                    || file.Source.Extension is ".JSONL" or ".NDJSON" && first != "{"
                )
            );
        file.Decisions.Add(byLines ? "format: JSON Lines" : "format: JSON");
        var names = new Lazy<JsonNames>(() => Survey(file, byLines));
        try
        {
            if (file.Format.IsPeek)
                throw Layout.MissingProperty("", names.Value.All);

            // The numbers at the top of a document, such as a page's limit, are seldom the observations.
            if (
                file.Rows is { Wanted: null, ValueProperty: null }
                && first is ['{', ..]
                && IsOneDocument(file, byLines)
                && names.Value.NumberInRows is { } example
            )
                throw new ConvStatException(
                    ErrorId.NoData,
                    $"This is one JSON document, whose observations lie in its arrays. Name them, as in -Property {TextFormat.Argument(example)}."
                );
            return Read(file, byLines, first);
        }
        catch (ConvStatException fault)
            when (fault.Id is ErrorId.MissingProperty or ErrorId.NoData
                && names.Value.All.Exists(name => name.Contains('.'))
            )
        {
            // A pair's key alone, such as service.name, stands for the one long name that ends in it.
            string[] groups =
            [
                .. file.Rows.GroupBy.Select(given =>
                    given.Contains('.')
                    && names.Value.All.FindAll(name => name.EndsWith("." + given, StringComparison.OrdinalIgnoreCase))
                        is [var only]
                        ? only
                        : given
                ),
            ];
            if (!groups.SequenceEqual(file.Rows.GroupBy))
                return Read(file.With(file.Rows with { GroupBy = groups }));
            string cause = Regex.Replace(fault.Message, @" The known ones are: .*?\.(?= [A-Z]|\z)", "");
            throw new ConvStatException(
                fault.Id,
                $"{cause} The names that would work are: {TextFormat.List(names.Value.All, 50)}.",
                fault
            )
            {
                Known = names.Value.All,
            };
        }
    }

    private static bool IsLog(InputFile file) =>
        file.Format is { Delimiter: null, Header: null }
        && file.FirstLines.Count(line => JsonText.StartOfRecord(line.AsSpan()) >= 0) is > 0 and int records
        && 3 * records >= file.FirstLines.Length
        && !DelimiterFinder.FindsTable(file);

    private static bool IsOneDocument(InputFile file, bool byLines) =>
        byLines ? file.FirstLines.Length == 1 : Regex.Matches(file.Text.Preview, @"(?m)^\{") is { Count: 1 };

    private static Dataset Read(InputFile file, bool byLines, string first)
    {
        var builder = file.NewBuilder();
        var table = new TableReader(file, builder);
        try
        {
            ChunkPipeline.Run(
                file,
                new JsonRecords(byLines, holdsObjects: first is ['{', ..] || IsLog(file), file.Rows),
                builder,
                table.Add
            );
        }
        catch (ConvStatException fault)
            when (fault.Id == ErrorId.LineTooLong
                && first is ['{' or '[', ..]
                && !new LineRestorer(file.Text.Preview).JoinsLines
            )
        {
            return JsonDocuments.Read(file);
        }
        return table.Finish();
    }

    private static JsonNames Survey(InputFile file, bool byLines)
    {
        var names = new JsonNames();
        foreach (string line in byLines ? file.FirstLines.Take(20) : [])
        {
            int start = Math.Max(0, JsonText.StartOfRecord(line.AsSpan()));
            names.Add(
                LinePrefix.FindTime(line.AsSpan(0, start)).End > 0
                    ? $"{{\"{LinePrefix.TimeColumn}\":\"\",{line[(start + 1)..]}"
                    : line[start..]
            );
        }
        if (byLines)
            return names;
        using var reader = file.Text.Open();
        var text = new char[Searched];
        names.Add(new(text, 0, reader.ReadBlock(text, 0, text.Length)));
        return names;
    }
}

using System.Text.Json;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Json;

/// <summary>Reads JSON whose records are too long to hold, on one thread and in memory that does not grow with them.</summary>
internal static class JsonDocuments
{
    private const int RowsInBatch = 1000;

    public static Dataset Read(InputFile file)
    {
        var builder = file.NewBuilder(number => $"row {TextFormat.Of(number)}");
        var (table, parser, number) = (new TableReader(file, builder), builder.FirstParser, 0L);
        var ahead = new Lazy<RowAssembler>(() => Walk(file, new(file.Rows, (_, _) => { }) { Noted = [] }));
        Walk(file, new(file.Rows, Add) { ReadAhead = parent => ahead.Value.Noted![parent] });
        table.Add(parser.Batch);
        return table.Finish();

        void Add(Layout layout, object?[] values)
        {
            parser.Add(layout, new ValueRow(values), ++number);
            if (parser.Batch.Count < RowsInBatch)
                return;
            table.Add(parser.Batch);
            parser.Batch.Clear();
        }
    }

    private static RowAssembler Walk(InputFile file, RowAssembler rows)
    {
        using var text = file.Text.Open();
        var cursor = new JsonCursor(text);
        try
        {
            for (var walker = new JsonWalker(rows); cursor.NextDocument(); )
                walker.Record(ref cursor);
            return rows;
        }
        catch (JsonException fault)
        {
            throw FileSource.Malformed(
                $"The JSON is damaged or cut short, in or after line {TextFormat.Of(cursor.Line)}. If it is still being written, try again when that has finished.",
                fault
            );
        }
    }
}

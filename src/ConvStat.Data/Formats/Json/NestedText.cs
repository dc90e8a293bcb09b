using System.Runtime.CompilerServices;
using System.Text;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Json;

/// <summary>Gives a parser the rows of a record in which a name passes through an array, or into a field's text.</summary>
internal sealed class NestedText
{
    private static readonly ConditionalWeakTable<RowParser, NestedText> ByParser = new();

    private readonly RowAssembler rows;
    private readonly JsonWalker walker;
    private long number;

    private NestedText(RowParser parser)
    {
        rows = new(parser.Options, (layout, values) => parser.Add(layout, new ValueRow(values), number));
        walker = new(rows);
    }

    public static NestedText For(RowParser parser) => ByParser.GetValue(parser, owner => new(owner));

    /// <param name="record">Valid JSON.</param>
    public void Add(char[] record, int start, int length, long line)
    {
        number = line;
        rows.Abandon();
        byte[] bytes = Encoding.UTF8.GetBytes(record, start, length);
        var cursor = new JsonCursor(bytes, bytes.Length);
        cursor.Read();
        walker.Record(ref cursor);
    }

    /// <summary>Adds a row of a table.</summary>
    public void Add(string[] headings, Row row, long line)
    {
        number = line;
        rows.Abandon();
        rows.Begin(rows.Root);
        for (int column = 0; column < headings.Length; column++)
        {
            var path = rows.Root.Child(headings[column].AsSpan());
            if (path.IsNamed)
                rows.Set(path, row.GetValue(column));
            if (path.LooksInside)
                walker.Text(path, row.Label(column).ToString());
        }
        rows.End();
    }
}

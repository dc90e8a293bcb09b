using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ConvStat.Numerics;
using Sylvan.Data.Csv;

namespace ConvStat.PowerShell.Input.Files;

/// <summary>Reads CSV and TSV, and finds their delimiter and header.</summary>
internal sealed class DelimitedText
{
    /// <summary>The delimiter of a file with one column, where a comma can only be a decimal mark.</summary>
    private const char None = '\u001F';

    private readonly TextFile file;
    private readonly RowOptions options;
    private readonly char delimiter;
    private readonly int header;
    private long record;

    private DelimitedText(TextFile file, RowOptions options, char? given)
    {
        this.file = file;
        this.options = options;
        var declared = Regex.Match(file.Preview, "^\"?sep=([^\r\n\"])", RegexOptions.IgnoreCase);
        delimiter = given ?? (declared.Success ? declared.Groups[1].Value[0] : Detect());
        header = HeaderFinder.Find(Preview(delimiter), options);
    }

    public static Dataset Read(TextFile file, RowOptions options, char? delimiter)
    {
        var text = new DelimitedText(file, options, delimiter);
        try
        {
            return text.Tally(lenient: false);
        }
        catch (Exception fault) when (fault is CsvFormatException or CsvRecordTooLargeException)
        {
            // Often this is only a space after a closing quote. The lenient pass reads that, and names a real fault.
            return text.Tally(lenient: true);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private Dataset Tally(bool lenient)
    {
        var table = new TableReader(new(options, Place) { UsesSemicolons = delimiter == ';' }, header + 1, Place);
        record = 1;
        try
        {
            using var row = new CsvRow(file.Open(), delimiter, lenient);
            for (; row.Next(); record++)
            {
                if (lenient && row.InnerLineBreaks > 0)
                    throw Unclosed(null);
                table.Add(row, record);
            }
        }
        catch (Exception fault) when (lenient && fault is (CsvFormatException or CsvRecordTooLargeException))
        {
            throw Unclosed(fault);
        }
        return table.Finish();
    }

    private ConvStatException Unclosed(Exception? cause) =>
        DataFile.Malformed(
            $"A quoted value in {Place(record)} does not close on its line, and the file's quotes do not pair up. Close it, and double a quote inside a value.",
            cause
        );

    /// <summary>A record's line. Counting quoted line breaks would slow every row, so a message reads the file again.</summary>
    private string Place(long number)
    {
        long line = 1;
        using var row = new CsvRow(file.Open(), delimiter, lenient: true);
        for (long passed = 1; passed < number && row.Next(); passed++)
            line += 1 + row.InnerLineBreaks;
        return $"line {TextFormat.Of(line)}";
    }

    /// <summary>The delimiter under which the rows best fit a header of several columns.</summary>
    private char Detect() =>
        "\t;,|"
            .Where(candidate => file.Preview.Contains(candidate))
            .Select(candidate => (Delimiter: candidate, Fit: Fit(Preview(candidate))))
            .Where(trial => trial.Fit.Share > 0)
            .OrderByDescending(trial => trial.Fit)
            .Select(trial => trial.Delimiter)
            .DefaultIfEmpty(None)
            .First();

    private (bool HasRequired, double Share, int Width) Fit(List<Row> rows)
    {
        int at = HeaderFinder.Find(rows, options),
            width = HeaderFinder.Reach(rows[Math.Max(at, 0)]);
        var body = rows.Skip(Math.Max(at, 0) + 1).Where(row => HeaderFinder.Reach(row) > 0).ToList();
        if (rows[Math.Max(at, 0)].Width < 2)
            return default;
        bool named = at >= 0 && options.Required.Any() && HeaderFinder.HasAll(rows[at], options.Required);
        // Rows that are cut short fit too, though less surely than full ones.
        double share =
            body.Count == 0
                ? 1
                : body.Average(row =>
                    row.Width < 2 ? 0
                    : HeaderFinder.Reach(row) > width ? 0.1
                    : row.Width < width ? 0.5
                    : 1
                );
        return (named, named ? Math.Max(share, 0.01) : share, width);
    }

    private List<Row> Preview(char candidate)
    {
        var rows = new List<Row>();
        if (file.Preview.Length == 0)
            return rows;
        using var row = new CsvRow(new StringReader(file.Preview), candidate, lenient: true);
        while (rows.Count < HeaderFinder.Rows && row.Next())
            rows.Add(row.Copy());
        return rows;
    }
}

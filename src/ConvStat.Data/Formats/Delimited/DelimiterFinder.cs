using System.Text.RegularExpressions;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;
using ConvStat.Data.Values;
using Sylvan.Data.Csv;

namespace ConvStat.Data.Formats.Delimited;

/// <summary>Finds the delimiter of a text, from its first rows.</summary>
internal static class DelimiterFinder
{
    /// <returns>The one that was given or declared, or else the one under which the rows best fit a header; null for none.</returns>
    public static char? Find(InputFile file)
    {
        if (file.Format.Delimiter is { } given)
            return given;
        if (
            Regex.Match(file.Text.Preview, "^\"?sep=([^\r\n\"])", RegexOptions.IgnoreCase) is { Success: true } declared
        )
            return declared.Groups[1].Value[0] is var sign && !char.IsLetterOrDigit(sign) && sign != '\0'
                ? sign
                : throw FileSource.Malformed(
                    $"Line 1 declares the delimiter {TextFormat.Quote(sign.ToString())}, which could be part of a value. Correct it, or give -Delimiter."
                );
        return "\t;,|"
            .Where(candidate => file.Text.Preview.Contains(candidate))
            .Select(candidate => (Delimiter: candidate, Fit: Fit(Preview(file, candidate), file.Rows)))
            .Where(trial => trial.Fit.Share > 0)
            .OrderByDescending(trial => trial.Fit)
            .Select(trial => (char?)trial.Delimiter)
            .FirstOrDefault();
    }

    public static List<Row> Preview(InputFile file, char delimiter)
    {
        var rows = new List<Row>();
        var text = file.Text.Preview.AsMemory();
        try
        {
            using var row = text.IsEmpty
                ? null
                : new CsvRow(QuoteScan.Of(text.Span, delimiter).Unpadded(text), delimiter, lenient: true);
            while (rows.Count < HeaderFinder.Rows && row?.Next() == true)
                rows.Add(row.Copy());
        }
        catch (CsvFormatException)
        {
            // Reading the file itself names the fault.
        }
        return rows;
    }

    private static (bool HasRequired, double Share, int Width) Fit(List<Row> rows, RowOptions options)
    {
        int at = HeaderFinder.Find(rows, options);
        if (rows.Count == 0 || rows[Math.Max(at, 0)].Width < 2)
            return default;
        int width = rows[Math.Max(at, 0)].Reach();
        var body = rows.Skip(Math.Max(at, 0) + 1).Where(row => row.Reach() > 0).ToList();
        bool named = at >= 0 && options.Required.Any() && HeaderFinder.HasRequired(rows[at], options);

        // Rows that are cut short fit too, though less surely than full ones.
        double share =
            body.Count == 0
                ? 1
                : body.Average(row =>
                    row.Width < 2 ? 0
                    : row.Reach() > width ? 0.1
                    : row.Width < width ? 0.5
                    : 1
                );
        return (named, named ? Math.Max(share, 0.01) : share, width);
    }
}

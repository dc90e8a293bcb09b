using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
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

        // A sign that stands only inside quotes parts nothing.
        string unquoted = Regex.Replace(
            file.Text.Preview,
            "(?<=^|[\t;,|])\"[^\"\n]*\"(?=[\t;,|\r]|$)",
            "",
            RegexOptions.Multiline
        );
        return "\t;,|"
            .Where(candidate => unquoted.Contains(candidate))
            .Select(candidate =>
                (
                    Delimiter: candidate,
                    Fit: Fit(
                        [
                            .. file.Format.Header is { } names ? [new ValueRow([.. names])] : (Row[])[],
                            .. Preview(file, candidate),
                        ],
                        file.Rows
                    )
                )
            )
            .Where(trial => trial.Fit.Share > 0)
            .OrderByDescending(trial => trial.Fit)
            .Select(trial => (char?)trial.Delimiter)
            .FirstOrDefault();
    }

    /// <summary>Whether the text is a header over rows of its width, whatever a column of it may hold.</summary>
    public static bool FindsTable(InputFile file) =>
        Find(file) is { } delimiter
        && Preview(file, delimiter) is var rows
        && HeaderFinder.Find(rows, file.Rows) is >= 0 and int at
        && HeaderFinder.Headings(rows[at]) is { Length: > 1 } headings
        && !headings.Any(heading =>
            heading.IndexOfAny(['=', '{', '"']) >= 0 || Regex.IsMatch(heading, "[0-9]:[0-9]{2}")
        )
        && rows.Skip(at + 1).Where(row => row.Reach() > 0).ToList() is { Count: > 0 } body
        && body.Count(row => row.Width == rows[at].Width) >= 0.9 * body.Count;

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
        bool named =
            at >= 0
            && (
                (options.Required.Any() && HeaderFinder.HasRequired(rows[at], options))
                || StoredSamples.HasShape(HeaderFinder.Headings(rows[at]))
            );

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

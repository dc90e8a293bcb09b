using System.Text.RegularExpressions;
using ConvStat.Data.Values;

namespace ConvStat.Data.Formats.Spaced;

/// <summary>
/// The columns of a table whose header is underlined with dashes, as sqlcmd and Format-Table print it. A value may then hold
/// spaces or be blank. Values can be wider than their dashes, so two columns part somewhere in the gap between those.
/// </summary>
/// <param name="HeaderLine">The number of the header's line.</param>
/// <param name="Gaps">Where each gap between dashes begins, and its last place that is blank in all of the first rows.</param>
internal sealed record UnderlinedColumns(long HeaderLine, string Header, (int Start, int Cut)[] Gaps)
{
    private static readonly Regex Rule = new(@"\A *-+( +-+)* *\z");

    /// <summary>What a database shell prints below a table, such as "(3 rows affected)".</summary>
    public static bool IsRowCount(ReadOnlySpan<char> line) =>
        line.Trim() is ['(', >= '0' and <= '9', .., ')'] && line.IndexOf("  ".AsSpan()) < 0;

    /// <returns>Null where no header is underlined, or the rows below it do not keep to its columns.</returns>
    public static UnderlinedColumns? Find(string preview)
    {
        string[] lines =
        [
            .. preview.Split(['\n'], HeaderFinder.Rows + 1).Take(HeaderFinder.Rows).Select(line => line.TrimEnd()),
        ];
        for (int at = 1; at < lines.Length - 1; at++)
        {
            if (!lines[at].Contains("--") || !Rule.IsMatch(lines[at]) || lines[at - 1].Length == 0)
                continue;
            string[] body = [.. lines.Skip(at + 1).TakeWhile(line => line.Length > 0 && !IsRowCount(line.AsSpan()))],
                all = [lines[at - 1], .. body];
            (int Start, int Cut)[] gaps =
            [
                .. from Match gap in Regex.Matches(lines[at], "(?<=-) +(?=-)")
                select (
                    gap.Index,
                    Enumerable
                        .Range(gap.Index, gap.Length)
                        .LastOrDefault(place => all.All(line => place >= line.Length || line[place] == ' '))
                ),
            ];

            // A title is underlined too, and so is a row of data above the totals.
            bool isTable =
                gaps.Length > 0
                    ? gaps.All(gap => gap.Cut > 0)
                    : body.All(line => FieldReader.ReadAsNamed(line).Kind != ValueKind.Text);
            if (
                isTable
                && body.Length > 0
                && !all.Any(line => line.Contains('\t'))
                && !lines[at - 1]
                    .Split(' ')
                    .Any(word => word is [>= '0' and <= '9', ..] && NumberText.Read(word.AsSpan()).IsNumber)
            )
                return new(at, lines[at - 1], gaps);
        }

        return null;
    }
}

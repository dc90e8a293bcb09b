using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Formats.Delimited;

namespace ConvStat.Data.Formats.Lines;

/// <summary>A line log whose layout the user gives as a regular expression.</summary>
internal sealed class PatternFormat : IFileFormat
{
    private static readonly TimeSpan LongestMatch = TimeSpan.FromSeconds(2);

    /// <summary>As with -match, letter case does not matter. Python's way to name a group works too.</summary>
    public static Regex Parse(string pattern)
    {
        const string Example = "Name each column as a group, as in 'took (?<Ms>[0-9.]+) ms'.";
        try
        {
            var regex = new Regex(
                pattern.Replace("(?P<", "(?<"),
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Compiled,
                LongestMatch
            );
            return GroupNames(regex).Length > 0
                ? regex
                : throw new ConvStatException(ErrorId.InvalidParameter, $"-Pattern has no named group. {Example}");
        }
        catch (ArgumentException fault)
        {
            throw new ConvStatException(
                ErrorId.InvalidParameter,
                $"-Pattern is not a regular expression: {fault.Message} {Example}",
                fault
            );
        }
    }

    /// <summary>
    /// A pattern for a file's usual line, where that looks like one of a log. It reads the number after the wanted name, or else
    /// one with a unit of time, or else the last.
    /// </summary>
    public static string? Advice(InputFile file)
    {
        string line = file.FirstLines.Where(each => each.Length <= 2000 && each.Any(char.IsDigit))
            .GroupBy(each => Regex.Replace(Regex.Replace(each, @"\S*[0-9]\S*", "0"), @"\s+", " "))
            .OrderByDescending(same => same.Count())
            .FirstOrDefault()
            ?.First()
            ?? "";
        if (
            line.Count(c => c == ' ') < 2
            || file.Format.Header is not null
            || (!Regex.IsMatch(line, @" [0-9][0-9.:-]* ") && DelimiterFinder.FindsTable(file))
            || Regex.Match(line, @"(?<before>[A-Za-z_]+[^A-Za-z0-9_]{1,3})?(?<![0-9.])[0-9]+(\.[0-9]+)?[^0-9]*\z")
                is not { Success: true } last
        )
            return null;
        string name = file.Rows.Wanted?.FirstOrDefault(wanted => Regex.IsMatch(wanted, @"\A[A-Za-z]\w*\z")) ?? "Value";
        var labelled = Regex.Match(line, $@"\b(?<before>{name}[^A-Za-z0-9_]{{1,3}})[0-9]", RegexOptions.IgnoreCase);
        var timed = Regex.Match(line, @"[0-9](?<after> *(ns|us|\u00B5s|ms|s)(/\w+)?)(\s|\z)");
        var (pattern, which) =
            !labelled.Success && timed.Success
                ? (
                    $@"(?<{name}>[0-9.]+){timed.Groups["after"].Value}\b",
                    $"the number before '{timed.Groups["after"].Value.Trim()}'"
                )
            : (labelled.Success ? labelled : last).Groups["before"] is { Success: true } before
                ? (
                    $"{Regex.Escape(before.Value).Replace("\\ ", " ")}(?<{name}>[0-9.]+)",
                    labelled.Success ? "the number after that word" : "the last number of its usual line"
                )
            : ($"(?<{name}>[0-9.]+)[^0-9]*$", "the last number of its usual line");
        // A pattern that would cut a number at a comma or a colon, or drop its sign or its exponent, gives wrong values.
        if (
            file.FirstLines.Any(each =>
                Parse(pattern).Match(each).Groups[name] is { Success: true } number
                && (
                    Regex.IsMatch(each[..number.Index], @"([0-9][,:]|[0-9][eE][-+]?|[\s=:,]-)\z")
                    || Regex.IsMatch(each[(number.Index + number.Length)..], @"\A([,:]|[eE][-+]?)[0-9]")
                )
            )
        )
            return null;
        string filter =
            2 * file.FirstLines.Count(Parse(pattern).IsMatch) < file.FirstLines.Length
                ? " Most lines lack it, so keep only those that have it first, as with Select-String."
                : "";
        return $"If this is a log of an unknown layout, describe its lines with a named group for each column: -Pattern {TextFormat.Argument(pattern)} reads {which}.{filter} If it is a table without a header, give -Header.";
    }

    public bool Recognizes(InputFile file) => file.Format.Pattern is not null;

    public Dataset Read(InputFile file)
    {
        file.Decisions.AddRange(["format: lines of -Pattern", "header: none"]);
        return new LineLogReader(file, file.Rows, () => new Matcher(file.Format.Pattern!, file.Source.Control)).Read();
    }

    private static string[] GroupNames(Regex regex) =>
        Array.FindAll(regex.GetGroupNames(), name => !char.IsDigit(name[0]));

    private sealed class Matcher(Regex regex, JobControl control) : ILineMatcher
    {
        private readonly Columns columns = new(GroupNames(regex));
        private readonly int[] groups = Array.ConvertAll(GroupNames(regex), regex.GroupNumberFromName);

        public Columns? Match(LineRow row)
        {
            control.Token.ThrowIfCancellationRequested();
            try
            {
                if (regex.Match(row.Line.ToString()) is not { Success: true } match)
                    return null;
                foreach (var group in groups.Select(number => match.Groups[number]))
                    row.Add(group.Index, group.Index + group.Length);
                return columns;
            }
            catch (RegexMatchTimeoutException fault)
            {
                throw new ConvStatException(
                    ErrorId.PatternTooSlow,
                    $"-Pattern took over {LongestMatch.TotalSeconds:0} seconds on one line, {TextFormat.Quote(row.Line.ToString())}. Begin it with ^, and put no repetition inside another, as in (a+)+.",
                    fault
                );
            }
        }
    }
}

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

    /// <summary>A pattern for the number after the wanted name in a file's first line, or else its last number, where that line looks like one of a log.</summary>
    public static string? Advice(InputFile file)
    {
        string line = file.FirstLines.FirstOrDefault() ?? "";
        if (
            line.Length > 2000
            || line.Count(c => c == ' ') < 2
            || file.Format.Header is not null
            || (!Regex.IsMatch(line, @" [0-9][0-9.:-]* ") && DelimiterFinder.FindsTable(file))
            || Regex.Match(line, @"(?<before>[A-Za-z_]+[^A-Za-z0-9_]{1,3})?(?<![0-9.])[0-9]+(\.[0-9]+)?[^0-9]*\z")
                is not { Success: true } last
        )
            return null;
        string name = file.Rows.Wanted?.FirstOrDefault(wanted => Regex.IsMatch(wanted, @"\A[A-Za-z]\w*\z")) ?? "Value";
        var labelled = Regex.Match(line, $@"\b(?<before>{name}[^A-Za-z0-9_]{{1,3}})[0-9]", RegexOptions.IgnoreCase);
        string pattern = (labelled.Success ? labelled : last).Groups["before"] is { Success: true } before
            ? $"{Regex.Escape(before.Value).Replace("\\ ", " ")}(?<{name}>[0-9.]+)"
            : $"(?<{name}>[0-9.]+)[^0-9]*$";
        string which = labelled.Success ? "the number after that word" : "the last number of its first line";
        return $"If this is a log of an unknown layout, describe its lines with a named group for each column: -Pattern {TextFormat.Argument(pattern)} reads {which}. If it is a table without a header, give -Header.";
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

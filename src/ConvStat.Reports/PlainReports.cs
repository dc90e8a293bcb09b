using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ConvStat.Results;
using ConvStat.Samples;

namespace ConvStat.Reports;

/// <summary>Checks and tests as Markdown or JUnit XML, for the page of a CI job.</summary>
internal static class PlainReports
{
    public static string Markdown(IReadOnlyList<object> results, string title)
    {
        var text = new StringBuilder($"# {Text(title)}\n");
        foreach (var (heading, lines) in Suites(results))
        {
            text.Append('\n')
                .Append(Text(heading))
                .Append("\n\n| Name | Status | Typical value | Finding |\n|---|---|---|---|\n");
            foreach (var line in lines)
                text.Append("| ")
                    .Append(string.Join(" | ", Code(line.Name), line.Status, Text(line.Change), Text(line.Finding)))
                    .Append(" |\n");
        }

        return text.ToString();

        // A backslash stops no mention and no link on GitHub, but a code span does. A bar still ends a table's cell there.
        static string Code(string text) =>
            new string(
                '`',
                1 + Regex.Matches(text, "`+").Cast<Match>().Select(run => run.Length).DefaultIfEmpty().Max()
            )
                is var fence
            && Regex.Replace(text, @"[\p{Cc}\p{Zl}\p{Zp}]", " ").Replace("|", @"\|") is var inside
            && (inside.Contains('`') || inside.EndsWith("\\", StringComparison.Ordinal))
                ? $"{fence} {inside} {fence}"
                : $"`{inside}`";

        // Users' names also stand inside sentences, so each word that could become a link, a mention or an emoji gets a span.
        static string Text(string text) =>
            string.Concat(
                Regex
                    .Split(
                        Regex.Replace(text, @"\p{Cc}", " "),
                        @"(\S*(?:[@#]\w|://|(?i:www\.|gh-[0-9])|:[a-z_+]+:|\b[0-9a-f]{7,40}\b(?<=[a-f][0-9]*))\S*)"
                    )
                    .Select((part, i) => i % 2 == 1 ? Code(part) : Escaped(part))
            );

        static string Escaped(string text) =>
            Regex
                .Replace(Regex.Replace(text, @"\p{Cc}", " "), @"[\\`*_\[\]|#~!$]", @"\$0")
                .Replace("&", "&amp;")
                .Replace("<", "&lt;")
                .Replace(">", "&gt;");
    }

    /// <summary>A difference is a failure, and what could not be tested is an error.</summary>
    public static string JUnit(IReadOnlyList<object> results, string title)
    {
        var suites = Suites(results).ToList();
        var used = new HashSet<string>();
        var root = new XElement(
            "testsuites",
            Counts(title, [.. suites.SelectMany(suite => suite.Lines)]),
            suites.Select(suite => new XElement(
                "testsuite",
                Counts(title, suite.Lines),
                suite.Lines.Select(Case).ToList(),
                new XElement("system-out", Legal(suite.Heading))
            ))
        );
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";

        XElement Case(Line line) =>
            new(
                "testcase",
                new XAttribute("name", Distinct(Legal(line.Name))),
                new XAttribute("time", 0),
                new XAttribute("classname", Legal(title)),
                line.ExitCode == 0
                    ? new XElement("system-out", Legal(line.Finding))
                    : new XElement(
                        line.ExitCode == 1 ? "failure" : "error",
                        new XAttribute("type", line.Status),
                        new XAttribute("message", Legal(line.Finding)),
                        Legal(line.Finding)
                    )
            );

        // A CI server shows only one of several cases that have the same name.
        string Distinct(string name) =>
            Enumerable
                .Range(1, used.Count + 1)
                .Select(count => count == 1 ? name : $"{name} ({TextFormat.Of(count)})")
                .First(used.Add);

        static XAttribute[] Counts(string name, List<Line> lines) =>
            [
                new("name", Legal(name)),
                new("tests", lines.Count),
                new("time", 0),
                new("failures", lines.Count(line => line.ExitCode == 1)),
                new("errors", lines.Count(line => line.ExitCode == 2)),
            ];

        static string Legal(string text) =>
            Regex.Replace(text, @"[\uD800-\uDBFF][\uDC00-\uDFFF]|[\s\S]", part =>
                part.Length == 2 || XmlConvert.IsXmlChar(part.Value[0]) ? part.Value : " "
            );
    }

    private static IEnumerable<(string Heading, List<Line> Lines)> Suites(IReadOnlyList<object> results)
    {
        if (results.Any(result => result is not (ConvolutionCheckResult or ConvolutionTestResult or ChangePoint)))
            throw new ConvStatException(
                ErrorId.UnsupportedResult,
                "Markdown and JUnit XML hold only the results of checks and tests, and changes. For contributions, ranks and power, end the name in .html."
            );
        foreach (var check in results.OfType<ConvolutionCheckResult>())
        {
            List<Line> lines =
            [
                .. CheckSection.Trouble(check).Select(NotTested),
                .. check.Groups.Select(row => new Line(
                    CheckSection.Name(row),
                    row.Status,
                    row.ExitCode,
                    CheckSection.Change(row),
                    row.Finding
                )),
            ];

            // -Strict can fail a run in which every group is Ok.
            if (check.ExitCode > 0 && lines.TrueForAll(line => line.ExitCode == 0))
                lines.Insert(0, new("The check", "Inconclusive", check.ExitCode, "", check.Summary));
            yield return ($"{CheckSection.Overall(check.ExitCode)}. {check.Summary}.", lines);
        }

        if (results.OfType<ConvolutionTestResult>().ToList() is [_, ..] tests)
            yield return (
                $"{TextFormat.Counted(tests.Count, "test")}, of which {TextFormat.Count(tests.Count(test => test.Rejected))} found a difference.",
                [.. UntestedItem.Union(tests.Select(test => test.NotTested)).Select(NotTested), .. tests.Select(Tested)]
            );

        if (results.OfType<ChangePoint>().ToList() is [_, ..] changes)
            yield return (
                $"{TextFormat.Counted(changes.Count, "change")}.",
                changes.ConvertAll(change => new Line(
                    change.Group ?? ConvolutionCheckGroup.Unlabelled,
                    "Changed",
                    1,
                    $"{TimeUnits.Readable(change.Before, change.Unit)} to {TimeUnits.Readable(change.After, change.Unit)}",
                    change.Finding
                ))
            );

        static Line NotTested(UntestedItem item) => new(item.Name, nameof(GroupStatus.NotTested), 2, "", item.Reason);

        static Line Tested(ConvolutionTestResult test) =>
            new(
                test.Group is null ? test.Hypothesis : $"{test.Group}: {test.Hypothesis}",
                test.Conclusion,
                test.Rejected ? 1
                    : test.Data.Conclusion == Conclusion.TooFewData ? 2
                    : 0,
                "",
                test.Verdict
            );
    }

    private sealed record Line(string Name, string Status, int ExitCode, string Change, string Finding);
}

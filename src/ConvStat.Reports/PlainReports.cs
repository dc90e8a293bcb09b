using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ConvStat.Results;

namespace ConvStat.Reports;

/// <summary>Checks and tests as Markdown or JUnit XML, for the page of a CI job.</summary>
internal static class PlainReports
{
    public static string Markdown(IReadOnlyList<object> results, string title)
    {
        var text = new StringBuilder($"# {Escaped(title)}\n");
        foreach (var (heading, lines) in Suites(results))
        {
            text.Append('\n')
                .Append(Escaped(heading))
                .Append("\n\n| Name | Status | Typical value | Finding |\n|---|---|---|---|\n");
            foreach (var line in lines)
                text.Append("| ")
                    .Append(
                        string.Join(" | ", new[] { line.Name, line.Status, line.Change, line.Finding }.Select(Escaped))
                    )
                    .Append(" |\n");
        }

        return text.ToString();

        // Text that could start any markup, a link or a mention stays text.
        static string Escaped(string text) =>
            Regex
                .Replace(Regex.Replace(text, @"\p{Cc}", " "), @"[\\`*_\[\]|#~!$@]|:(?=//)|(?<=www)\.", @"\$0")
                .Replace("&", "&amp;")
                .Replace("<", "&lt;")
                .Replace(">", "&gt;");
    }

    /// <summary>A difference is a failure, and what could not be tested is an error.</summary>
    public static string JUnit(IReadOnlyList<object> results, string title)
    {
        var suites = Suites(results).ToList();
        var root = new XElement(
            "testsuites",
            Counts(title, [.. suites.SelectMany(suite => suite.Lines)]),
            suites.Select(suite => new XElement(
                "testsuite",
                Counts(title, suite.Lines),
                suite.Lines.Select(Case),
                new XElement("system-out", Legal(suite.Heading))
            ))
        );
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";

        XElement Case(Line line) =>
            new(
                "testcase",
                new XAttribute("name", Legal(line.Name)),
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

        static XAttribute[] Counts(string name, List<Line> lines) =>
            [
                new("name", Legal(name)),
                new("tests", lines.Count),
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
        if (results.Any(result => result is not (ConvolutionCheckResult or ConvolutionTestResult)))
            throw new ConvStatException(
                ErrorId.UnsupportedResult,
                "Markdown and JUnit XML hold only the results of checks and tests. For contributions, ranks and power, end the name in .html."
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

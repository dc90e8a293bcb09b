using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats;

/// <summary>Kinds of text that users meet and that hold no table, each with the way to make one of it.</summary>
internal sealed class RefusedFormats : IFileFormat
{
    private static readonly (Regex Start, string Message)[] Kinds =
    [
        (
            new(@"\A\s*(#< CLIXML|(<\?xml[^>]*>\s*)?<Objs\b)"),
            "This is CLIXML. Read it with Import-Clixml, and pipe that to ConvertTo-DiscreteSample or a test."
        ),
        (
            new(@"\A\s*(<\?xml[^>]*>\s*)?<testResults\b"),
            "This is JMeter's XML. Have JMeter save CSV, with jmeter.save.saveservice.output_format=csv."
        ),
        (
            new(
                @"\A\s*(<\?xml|<!DOCTYPE|<!--|<[A-Za-z][\w:.-]*(\s+[\w:.-]+\s*=|>\s*[\r\n<]))",
                RegexOptions.IgnoreCase
            ),
            "This is XML or HTML, not a table. Export it as CSV, or pick its elements with Select-Xml and pipe them on, as in: Select-Xml '//testcase' junit.xml | ConvertTo-DiscreteSample -Property time."
        ),
    ];

    public bool Recognizes(InputFile file) => Array.Exists(Kinds, kind => kind.Start.IsMatch(file.Text.Preview));

    public Dataset Read(InputFile file) =>
        throw FileSource.Malformed(Array.Find(Kinds, kind => kind.Start.IsMatch(file.Text.Preview)).Message);
}

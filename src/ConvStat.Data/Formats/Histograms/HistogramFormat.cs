using System.Text;
using System.Text.Json;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Sources;

namespace ConvStat.Data.Formats.Histograms;

/// <summary>The histograms that monitoring systems keep, from a file or as text that was piped in.</summary>
internal sealed class HistogramFormat : IFileFormat
{
    public static bool Recognizes(string start) =>
        PrometheusAnswer.Recognizes(start)
        || OtlpMetrics.Recognizes(start)
        || PrometheusText.Recognizes(start)
        || HdrTable.Recognizes(start);

    /// <summary>JSON whose parts are named by their paths is read as any other JSON is.</summary>
    public bool Recognizes(InputFile file) =>
        file.Format is { Delimiter: null, Header: null }
        && !file.Rows.LooksInside("data")
        && !file.Rows.LooksInside("resourceMetrics")
        && Recognizes(file.Text.Preview)
        && !(
            HdrTable.Recognizes(file.Text.Preview)
            && file.Rows.Mentioned.Any(name => name is "Percentile" or "TotalCount")
        );

    public Dataset Read(InputFile file)
    {
        file.Decisions.Add("format: histograms");
        using var text = file.Text.Open();
        return Read([(file.Text.Preview, text)], file.Rows, file.Source.Control);
    }

    /// <param name="sources">Each text, with its start.</param>
    public static Dataset Read(
        IEnumerable<(string Start, TextReader Text)> sources,
        RowOptions options,
        JobControl control
    )
    {
        var (series, exports, warnings) = (new List<HistogramSeries>(), new List<JsonElement>(), new List<string>());
        try
        {
            foreach (var (start, text) in sources)
            {
                if (PrometheusAnswer.Recognizes(start))
                    series.AddRange(
                        Documents(text, control).SelectMany(answer => PrometheusAnswer.Read(answer, warnings))
                    );
                else if (OtlpMetrics.Recognizes(start))
                    exports.AddRange(Documents(text, control));
                else
                    series.AddRange(
                        HdrTable.Recognizes(start)
                            ? [HdrTable.Read(text.ReadToEnd())]
                            : PrometheusText.Read(text, control)
                    );
            }

            series.AddRange(OtlpMetrics.Read(exports));
        }
        catch (Exception fault)
            when (fault
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or IndexOutOfRangeException
                        or OverflowException
                        or ArgumentException
            )
        {
            throw FileSource.Malformed("The histograms are damaged or cut short. Export or query them again.", fault);
        }

        var data = HistogramTally.Of(series, options, control);
        data.Warnings.AddRange(warnings.Distinct());
        return data;
    }

    /// <summary>The JSON documents that follow each other in a text.</summary>
    private static List<JsonElement> Documents(TextReader text, JobControl control)
    {
        var (documents, bytes) = (new List<JsonElement>(), Encoding.UTF8.GetBytes(text.ReadToEnd().Trim()));
        for (int at = 0; at < bytes.Length; control.Check())
        {
            var reader = new Utf8JsonReader(bytes.AsSpan(at));
            documents.Add(JsonElement.ParseValue(ref reader));
            at += (int)reader.BytesConsumed;
        }

        return documents;
    }
}

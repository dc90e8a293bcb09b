using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using ConvStat.Data.Formats.Histograms;
using ConvStat.Data.Values;

namespace ConvStat.PowerShell.Binding;

/// <summary>Histograms as Invoke-RestMethod gives them: an answer that it has made objects of, or the text of a scrape.</summary>
internal static class PipedHistograms
{
    /// <returns>The text as its server sent it, or null for anything else.</returns>
    public static string? TextOf(object? value)
    {
        if (value is string text)
            return text.Contains('\n') || text.StartsWith("{", StringComparison.Ordinal)
                ? (HistogramFormat.Recognizes(text[..Math.Min(text.Length, 1 << 16)]) ? text : null)
                : null;
        if (
            value is not (PSObject or IDictionary)
            || (
                PSValues.Field(value, "resourceMetrics")
                ?? PSValues.Field(value, "errorType")
                ?? PSValues.Field(PSValues.Field(value, "data"), "resultType")
            )
                is null
        )
            return null;
        return AsJson(value);
    }

    /// <summary>This is apart, so that ordinary rows never load the library for JSON.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string? AsJson(object value)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
            Write(json, value, depth: 0);
        return
            Encoding.UTF8.GetString(bytes.ToArray()) is var written
            && HistogramFormat.Recognizes(written[..Math.Min(written.Length, 1 << 16)])
            ? written
            : null;
    }

    private static void Write(Utf8JsonWriter json, object? value, int depth)
    {
        if (value is null || depth > Limits.Nesting)
        {
            json.WriteNullValue();
        }
        else if (
            value is int or long or double or decimal
            && Convert.ToDouble(value, CultureInfo.InvariantCulture) is > -1e20 and < 1e20
        )
        {
            json.WriteNumberValue(Convert.ToDecimal(value, CultureInfo.InvariantCulture));
        }
        else if (ObjectValues.IsScalar(value))
        {
            json.WriteStringValue(ObjectValues.Label(value));
        }
        else if (PSValues.Items(value) is { } items)
        {
            json.WriteStartArray();
            foreach (object? item in items)
                Write(json, item, depth + 1);
            json.WriteEndArray();
        }
        else
        {
            // A hashtable has no order, and the kind of an answer must stand before its long list of results.
            json.WriteStartObject();
            foreach (var (name, own) in PSValues.EntriesOrProperties(value).OrderBy(entry => entry.Name == "result"))
            {
                json.WritePropertyName(name);
                Write(json, own, depth + 1);
            }

            json.WriteEndObject();
        }
    }
}

using System.Text.RegularExpressions;

namespace ConvStat.Data.Formats;

/// <summary>The columns whose unit their log's format fixes. A format is told by some text near the start of the file.</summary>
internal static class KnownUnits
{
    private const string AccessLog = @"\] ""[^""\n]*"" [0-9-]+ [0-9-]+";

    private static readonly (Regex Format, Regex Columns, string Unit)[] All =
    [
        Entry("", "request_time|upstream_(response|connect|header)_time", "s"), // nginx, in any layout
        Entry(AccessLog, "rt|urt|uct|uht", "s"), // nginx's usual keys
        Entry(@" [-+0-9]+/[-+0-9]+/[-+0-9]+(/[-+0-9]+/[-+0-9]+ [-0-9]+)? \+?[0-9]+ ", "Tq|Tw|Tc|Tr|Ta|Tt", "ms"), // HAProxy
        Entry("", "(request|target|backend|response)_processing_time", "s"), // AWS load balancers
        Entry(@"(?m)^tls 2\.0 ", "connection_time|tls_handshake_time", "ms"),
        Entry(@"Z\] ""[^""\n]*"" [0-9]+ [-A-Z]", "duration|upstream_service_time", "ms"), // Envoy
        Entry(
            @"""(DownstreamStatus|OriginDuration|RouterName)\\?""",
            @"(.*\.)?(Duration|OriginDuration|Overhead)",
            "ns"
        ), // Traefik
        Entry(@"http\.log\.access", @"(.*\.)?duration", "s"), // Caddy
        Entry("#Software: Microsoft Internet Information", "time-taken", "ms"),
        Entry(@"""startedDateTime""", @"log\.entries\.(time|timings\.\w+)", "ms"), // HAR
        Entry(@"""spanID\\?""", @".*spans\.duration", "us"), // Jaeger
        Entry("", @".*TimeUnixNano", "ns"), // OTLP
        Entry(@"\AtimeStamp.elapsed.", "elapsed|Latency|Connect|IdleTime", "ms"), // JMeter
    ];

    /// <returns>Null for a column whose unit the format leaves open.</returns>
    public static string? Of(string column, Func<string> start) =>
        Array.Find(All, entry => entry.Columns.IsMatch(column) && entry.Format.IsMatch(start())).Unit;

    private static (Regex, Regex, string) Entry(string format, string columns, string unit) =>
        (new(format), new($@"\A({columns})\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant), unit);
}

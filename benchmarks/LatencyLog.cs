// Compiled by Common.ps1, since a script would take minutes to write millions of rows.
#nullable enable
using System;
using System.Globalization;
using System.IO;

public static class LatencyLog
{
    /// <summary>A week of requests with two stages and their total, as wide CSV or as a server logs them.</summary>
    public static void Write(string path, string layout, int rows, int hosts, int week)
    {
        using var writer = new StreamWriter(path);
        var random = new Random(week);
        if (layout == "csv")
            writer.Write("Time,Host,Dns,Connect,Total\n");
        for (int i = 0; i < rows; i++)
        {
            var time = new DateTime(2026, 3, 2).AddDays(7.0 * (week - 1) + 7.0 * i / rows);
            int dns = Draw(random, 15),
                connect = Draw(random, 30),
                total = Draw(random, 15) + Draw(random, 30),
                client = random.Next(1, 255),
                item = random.Next(10000);
            FormattableString line = layout switch
            {
                "csv" => $"{time:s}Z,web-{i % hosts},{dns},{connect},{total}",
                "nginx" =>
                    $"192.0.2.{client} - - [{time:dd/MMM/yyyy:HH:mm:ss} +0000] \"GET /item/{item} HTTP/1.1\" 200 {item} \"-\" \"Mozilla/5.0 (X11; Linux x86_64)\" rt={total / 1e3:0.000} uct={dns / 1e3:0.000} urt={connect / 1e3:0.000}",
                "HAProxy" =>
                    $"{time:MMM dd HH:mm:ss} lb1 haproxy[71]: 192.0.2.{client}:4100 [{time:dd/MMM/yyyy:HH:mm:ss.fff}] www shop/web1 0/0/{dns}/{connect}/{total} 200 {item} - - ---- 1/1/0/0/0 0/0 \"GET /item/{item} HTTP/1.1\"",
                "AWS" =>
                    $"https {time:s}.000000Z app/shop/0a1b 192.0.2.{client}:4100 10.0.0.1:80 {dns / 1e3:0.000} {connect / 1e3:0.000} {total / 1e3:0.000} 200 200 34 {item} \"GET https://shop.example:443/item/{item} HTTP/1.1\" \"probe/1.0\" - - - \"Root=1-{i}\" \"-\" \"-\" 0 {time:s}.000000Z \"forward\" \"-\" \"-\"",
                _ =>
                    $"time={time:s}Z at=info method=GET path=\"/item/{item}\" host=shop.example fwd=\"192.0.2.{client}\" dns={dns}ms connect={connect}ms service={total}ms status=200 bytes={item}",
            };
            writer.Write(line.ToString(CultureInfo.InvariantCulture) + "\n");
        }
    }

    private static int Draw(Random random, double median) =>
        (int)(
            median
            * Math.Exp(
                0.5 * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble())
            )
        );
}

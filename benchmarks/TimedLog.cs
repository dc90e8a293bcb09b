// Compiled by Common.ps1, since a script would take minutes to write millions of rows.
#nullable enable
using System;
using System.IO;
using System.IO.Compression;

public static class TimedLog
{
    public static void Write(string path, int rows, string extension)
    {
        using var file = File.Create(path);
        using var writer = new StreamWriter(
            extension == "csv.gz" ? new GZipStream(file, CompressionLevel.Optimal) : file
        );
        var random = new Random(1);
        string[] stages = ["Dns", "Connect", "Total"];
        if (extension != "jsonl")
            writer.Write("Time,Host,Stage,Ms\n");
        for (int i = 0; i < rows; i++)
        {
            string time = new DateTime(2026, 3, 2).AddDays(7.0 * i / rows).ToString("O")[..23] + "Z";
            int host = random.Next(20),
                stage = random.Next(3);
            double score =
                Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
            int ms = (int)(15 * (stage + 1) * Math.Exp(0.5 * score));
            writer.Write(
                extension == "jsonl"
                    ? $"{{\"Time\":\"{time}\",\"Host\":\"web-{host:00}\",\"Stage\":\"{stages[stage]}\",\"Ms\":{ms}}}\n"
                    : $"{time},web-{host:00},{stages[stage]},{ms}\n"
            );
        }
    }
}

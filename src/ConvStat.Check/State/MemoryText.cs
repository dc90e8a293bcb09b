using ConvStat.Series;

namespace ConvStat.Check.State;

/// <summary>The stored form of a memory: its basis, a bar, and its days as Base64. A fleet has a million days.</summary>
internal static class MemoryText
{
    private const int BytesOfDay = 3 * sizeof(long) + 12 * sizeof(float) + sizeof(bool);

    public static string Write(Memory memory)
    {
        using var bytes = new MemoryStream(memory.Days.Count * BytesOfDay);
        using var writer = new BinaryWriter(bytes);
        foreach (var day in memory.Days)
        {
            writer.Write(day.Number);
            writer.Write(day.From);
            writer.Write(day.To - day.From);
            foreach (
                double number in (ReadOnlySpan<double>)
                    [
                        day.Size,
                        day.Hours,
                        day.Weight,
                        day.Level,
                        day.Tail,
                        day.WholeTail,
                        day.Usual,
                        day.Noise,
                        day.Total,
                        day.FarValues,
                        day.High,
                        day.Worst,
                    ]
            )
                writer.Write((float)number);
            writer.Write(day.IsFinding);
        }

        return $"{memory.Basis}|{Convert.ToBase64String(bytes.ToArray())}";
    }

    public static Memory Read(string? text)
    {
        if (text?.Split('|') is not [var basis, var stored])
            return Memory.None;
        try
        {
            byte[] bytes = Convert.FromBase64String(stored);
            using var reader = new BinaryReader(new MemoryStream(bytes));
            var days = new Day[bytes.Length / BytesOfDay];
            for (int i = 0; i < days.Length; i++)
            {
                var (number, from, length) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
                days[i] = new(
                    number,
                    from,
                    from + length,
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next(),
                    Next()
                )
                {
                    IsFinding = reader.ReadBoolean(),
                };
            }

            return new(basis, days);

            double Next() => reader.ReadSingle();
        }
        catch (FormatException fault)
        {
            throw new ConvStatException(
                ErrorId.InvalidSample,
                "Its remembered days are damaged. Restore the baselines from the folder 'previous', or accept new data for it.",
                fault
            );
        }
    }
}

using ConvStat.Hypotheses;
using ConvStat.Methods;

namespace ConvStat.Simulation;

/// <summary>A simulation as bytes, so that the same version on another machine can run some of its blocks.</summary>
internal static class BlockJob
{
    public static byte[] Write(PowerScenario scenario, SimulationOptions options)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        WriteAll(scenario.Left, WriteDistribution);
        WriteAll(scenario.Right, WriteDistribution);
        WriteAll(scenario.LeftSize, writer.Write);
        WriteAll(scenario.RightSize, writer.Write);
        WriteAll(options.Tests, test => writer.Write((int)test));
        WriteAll(options.Methods, method => writer.Write(method.Name));
        WriteAll(options.Ranks, writer.Write);
        writer.Write(options.Alpha);
        writer.Write(options.Replicates);
        writer.Write(options.Seed);
        writer.Write(options.AsPublished);
        writer.Write(options.Unordered);
        writer.Write(options.Threads);
        return bytes.ToArray();

        void WriteDistribution(DiscreteDistribution distribution)
        {
            WriteAll(distribution.Values, writer.Write);
            WriteAll(distribution.Probabilities, writer.Write);
            writer.Write(distribution.OpenEnded);
        }

        void WriteAll<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (var item in items)
                write(item);
        }
    }

    /// <returns>The rejections for each test in the given blocks.</returns>
    public static long[] Run(byte[] job, long firstBlock, long blocks, JobControl control)
    {
        using var reader = new BinaryReader(new MemoryStream(job));
        var scenario = new PowerScenario(
            null,
            ReadAll(ReadDistribution),
            ReadAll(ReadDistribution),
            ReadAll(reader.ReadInt64),
            ReadAll(reader.ReadInt64)
        );
        var options = new SimulationOptions
        {
            Tests = ReadAll(() => (TestKind)reader.ReadInt32()),
            Methods = ReadAll(() => MethodCatalog.Named(reader.ReadString())),
            Ranks = ReadAll(reader.ReadInt32),
            Alpha = reader.ReadDouble(),
            Replicates = reader.ReadInt64(),
            Seed = reader.ReadInt64(),
            AsPublished = reader.ReadBoolean(),
            Unordered = reader.ReadBoolean(),
            Threads = reader.ReadInt32(),
        };
        return new SampledRun(new(scenario, options.TestsFor(scenario), options, control)).Count(
            firstBlock,
            blocks,
            control
        );

        DiscreteDistribution ReadDistribution() =>
            new(ReadAll(reader.ReadDecimal), ReadAll(reader.ReadDouble), reader.ReadBoolean());

        T[] ReadAll<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }
}

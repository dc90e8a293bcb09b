using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

var summary = BenchmarkRunner.Run<ConvStat.Benchmarks.Kernels>(
    ManualConfig
        .CreateEmpty()
        .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        .AddColumnProvider(DefaultColumnProviders.Instance)
        .AddDiagnoser(new MemoryDiagnoser(new(displayGenColumns: false)))
        .AddLogger(NullLogger.Instance)
        .AddLogicalGroupRules(BenchmarkLogicalGroupRule.ByCategory)
        .HideColumns("Error", "StdDev", "RatioSD", "Alloc Ratio")
        .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"))
);
BenchmarkDotNet.Exporters.MarkdownExporter.Console.ExportToLog(summary, ConsoleLogger.Default);

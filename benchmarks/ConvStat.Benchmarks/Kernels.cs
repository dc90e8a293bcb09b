using System.Numerics;
using BenchmarkDotNet.Attributes;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Numerics;
using ConvStat.Samples;
using ConvStat.Simulation;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace ConvStat.Benchmarks;

/// <summary>Each kernel of ConvStat's own beside what it stands in for, which is the baseline.</summary>
public class Kernels : IDisposable
{
    private const int Cells = 11;

    private readonly Matrix<double> dense = Matrix<double>.Build.RandomPositiveDefinite(Cells, 1);
    private readonly SymmetricMatrix matrix = new();
    private readonly SymmetricEigen eigen = new(JobControl.None);
    private readonly double[] vector = new double[Cells];
    private readonly double[] latencies = [.. Enumerable.Range(0, 30_001).Select(i => 1.0 / (i + 1))];
    private readonly Numerics.Fourier fourier = new();
    private readonly Random system = new(1);
    private readonly SimulationPlan plan;
    private readonly Batch batch;
    private readonly SampledRun run;
    private readonly RandomStream[] streams;
    private readonly BatchTester plain;
    private readonly BatchTester tester;
    private RandomStream random = new(1, 0);

    public Kernels()
    {
        var die = Families.Uniform(1, 6);
        plan = new(
            new(null, [die, die], [die, die], [200, 300], [250]),
            [new(TestKind.Equality, MethodCatalog.Regularized)],
            new(),
            JobControl.None
        );
        batch = new(plan);
        tester = new(plan, JobControl.None);
        plain = new(plan, JobControl.None, screens: false);
        (run, streams) = (new SampledRun(plan), new RandomStream[plan.Variables.Count]);
        run.Start(0, streams);
    }

    public void Dispose()
    {
        tester.Dispose();
        plain.Dispose();
        GC.SuppressFinalize(this);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Eigen")]
    public object EigenByMathNet() => dense.Evd(Symmetricity.Symmetric);

    [Benchmark, BenchmarkCategory("Eigen")]
    public double Eigen()
    {
        matrix.Clear(Cells);
        for (int r = 0; r < Cells; r++)
            dense.AsColumnMajorArray().AsSpan(r * Cells, r + 1).CopyTo(matrix.Row(r));
        vector.AsSpan().Fill(1);
        eigen.Solve(matrix, vector);
        return eigen.Values[0];
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Convolution")]
    public object ConvolutionByMathNet()
    {
        var values = new Complex[1 << 16];
        for (int i = 0; i < latencies.Length; i++)
            values[i] = new(latencies[i], latencies[i]);
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(values, FourierOptions.Matlab);
        for (int i = 0; i < values.Length; i++)
            values[i] *= values[i];
        MathNet.Numerics.IntegralTransforms.Fourier.Inverse(values, FourierOptions.Matlab);
        return values;
    }

    [Benchmark, BenchmarkCategory("Convolution")]
    public double Convolution() => fourier.Convolve(latencies, latencies)[0];

    [Benchmark(Baseline = true), BenchmarkCategory("Binomial")]
    public int BinomialByMathNet() => MathNet.Numerics.Distributions.Binomial.Sample(system, 0.3, 1000);

    [Benchmark, BenchmarkCategory("Binomial")]
    public long Binomial() => Variates.Binomial(ref random, 1000, 0.3);

    [Benchmark(Baseline = true), BenchmarkCategory("Verdicts")]
    public int VerdictsOneByOne()
    {
        run.Draw(streams, batch);
        return plain.Decide(batch, Batch.Size)[0];
    }

    [Benchmark, BenchmarkCategory("Verdicts")]
    public int VerdictsScreened()
    {
        run.Draw(streams, batch);
        return tester.Decide(batch, Batch.Size)[0];
    }
}

using System.Numerics;
using BenchmarkDotNet.Attributes;
using ConvStat.Inference;
using ConvStat.Numerics;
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
    private readonly SymmetricEigen eigen = new(Work.None);
    private readonly double[] vector = new double[Cells];
    private readonly double[] latencies = [.. Enumerable.Range(0, 30_001).Select(i => 1.0 / (i + 1))];
    private readonly Numerics.Fourier fourier = new();
    private readonly Random system = new(1);
    private readonly SimulationPlan plan;
    private readonly Batch batch;
    private readonly SampledRun run;
    private readonly RandomStream[] streams;
    private readonly Referee referee;
    private readonly Judge judge;
    private RandomStream random = new(1, 0);

    public Kernels()
    {
        var die = Families.Uniform(1, 6);
        plan = new(
            new(null, [die, die], [die, die], [200, 300], [250]),
            [new(TestKind.Equality, Method.Regularized)],
            new(),
            Work.None
        );
        batch = new(plan);
        judge = new(plan, Work.None);
        referee = new(plan, TestKind.Equality, Work.None);
        (run, streams) = (new SampledRun(plan), new RandomStream[plan.Sources.Count]);
        run.Start(0, streams);
    }

    public void Dispose()
    {
        judge.Dispose();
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
        int rejected = 0;
        for (int replicate = 0; replicate < Batch.Size; replicate++)
        {
            referee.Select(batch, replicate);
            rejected += referee.Rejects(plan.Questions[0]) ? 1 : 0;
        }
        return rejected;
    }

    [Benchmark, BenchmarkCategory("Verdicts")]
    public int VerdictsScreened()
    {
        run.Draw(streams, batch);
        return judge.Decide(batch, Batch.Size)[0];
    }
}

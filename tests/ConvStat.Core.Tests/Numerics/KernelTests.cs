using System.Numerics;
using ConvStat.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace ConvStat.Tests.Numerics;

public class KernelTests
{
    [Fact]
    public void Eigenvalues_and_vectors_agree_with_MathNet() =>
        Gen.Select(Gen.Int[1, 25], Gen.Int[1, 30], Gen.Int)
            .ForAll(test =>
            {
                var (size, rank, seed) = test;
                var factor = Matrix<double>.Build.Random(size, rank, seed);
                var dense = factor * factor.Transpose();
                var matrix = new SymmetricMatrix();
                matrix.Clear(size);
                foreach (var column in factor.EnumerateColumns())
                    matrix.AddOuter(column.ToArray(), 1);
                var eigen = new SymmetricEigen(JobControl.None);
                double[] vectors = SymmetricEigen.Identity(size);
                eigen.Solve(matrix, vectors);

                double[] expected =
                [
                    .. dense.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending(),
                ];
                for (int j = 0; j < size; j++)
                    Close(expected[j], eigen.Values[j], 0, 1e-13 * expected[0]);
                var rows = Matrix<double>.Build.DenseOfRowMajor(size, size, vectors);
                var rebuilt =
                    rows.Transpose() * Matrix<double>.Build.DenseOfDiagonalArray(eigen.Values.ToArray()) * rows;
                Assert.True((rebuilt - dense).FrobeniusNorm() < 1e-12 * expected[0]);
            });

    [Fact]
    public void Fourier_convolution_agrees_with_MathNet() =>
        Gen.Select(
                Gen.Double[0.01, 1].Array[1, 700],
                Gen.OneOf(Gen.Double[0.01, 1].Array[1, 30], Gen.Double[0.01, 1].Array[1, 300])
            )
            .ForAll(
                test =>
                {
                    var (a, b) = test;
                    Complex[] product = [.. Spectrum(a).Zip(Spectrum(b), (x, y) => x * y)];
                    MathNet.Numerics.IntegralTransforms.Fourier.Inverse(product, FourierOptions.Matlab);
                    var actual = new ConvStat.Numerics.Fourier().Convolve(a, b);
                    for (int i = 0; i < actual.Length; i++)
                        Close(product[i].Real, actual[i], 0, 1e-11);

                    static Complex[] Spectrum(double[] values)
                    {
                        Complex[] padded = [.. values, .. new double[1024 - values.Length]];
                        MathNet.Numerics.IntegralTransforms.Fourier.Forward(padded, FourierOptions.Matlab);
                        return padded;
                    }
                },
                50
            );

    [Fact]
    public void Gathered_outer_products_add_up_as_single_ones_do()
    {
        var (random, single, gathered) = (new Random(1), new SymmetricMatrix(), new SymmetricMatrix());
        single.Clear(203);
        gathered.Clear(203);
        using var sum = new OuterProductSum(gathered);
        for (int i = 0; i < 700; i++)
        {
            double[] vector = [.. Enumerable.Range(0, 203).Select(_ => random.NextDouble() - 0.5)];
            single.AddOuter(vector, i);
            sum.Add(vector, i);
        }
        sum.Flush();
        Assert.All(Enumerable.Range(0, 203 * 203), i =>
            Close(single[i / 203, i % 203], gathered[i / 203, i % 203], 0, 1e-9)
        );
    }

    [Fact]
    public void Wide_convolution_is_zero_exactly_where_no_pair_adds_up()
    {
        double[] a = [.. Enumerable.Range(0, 30_001).Select(i => i % 3 == 0 ? Math.Exp(-i / 300.0) : 0)];
        var result = new double[2 * a.Length - 1];
        new Convolver(JobControl.None).Convolve(a, a, result);
        Assert.All(Enumerable.Range(0, result.Length), i => Assert.Equal(i % 3 == 0, result[i] != 0));
        Close(101 * Math.Exp(-1), result[300], 1e-10);
    }

    [Theory]
    [InlineData(0.3, 3, 10)]
    [InlineData(1.0 / 3, 1, 3)]
    [InlineData(0.19999999999999996, 1, 5)]
    [InlineData(1e15 + 1, 1_000_000_000_000_001, 1)]
    [InlineData(1000000.0 / 2000001, 1000000, 2000001)]
    public void A_double_is_read_as_the_simplest_fraction(double value, long numerator, long denominator) =>
        Assert.Equal(new Fraction(numerator, denominator), Fraction.Simplest(value));
}

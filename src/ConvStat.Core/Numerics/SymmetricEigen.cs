using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>
/// Eigenvalues by Householder reduction and implicit QL steps. The transformations are applied to the vectors that a
/// statistic needs and never accumulated, so unlike MathNet's Evd this allocates nothing and skips most of the work.
/// </summary>
internal sealed class SymmetricEigen(JobControl control)
{
    private const double Epsilon = 2.2e-16;

    private double[] diagonal = [];
    private double[] offDiagonal = [];
    private double[] product = [];
    private double[] reflected = [];
    private int size;

    /// <summary>The eigenvalues, greatest first.</summary>
    public ReadOnlySpan<double> Values => diagonal.AsSpan(0, size);

    /// <summary>The identity, to pass as the vectors when the eigenvectors themselves are wanted.</summary>
    public static double[] Identity(int size)
    {
        var identity = new double[size * size];
        for (int i = 0; i < size; i++)
            identity[i * size + i] = 1;
        return identity;
    }

    /// <summary>Decomposes the matrix, and destroys it.</summary>
    /// <param name="vectors">
    /// Any number of column vectors, stored by rows. Row j becomes their coordinates along eigenvector j.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public void Solve(SymmetricMatrix matrix, Span<double> vectors)
    {
        size = matrix.Size;
        Vectors.Zeros(ref diagonal, size);
        Vectors.Zeros(ref offDiagonal, size);
        double norm = 0;
        for (int i = 0; i < size; i++)
        {
            foreach (double entry in matrix.Row(i))
                norm = Math.Abs(entry) > norm ? Math.Abs(entry) : norm;
        }
        if (norm < 1e-300)
            return;

        int width = vectors.Length / size;
        matrix.Scale(1 / norm);
        Tridiagonalize(matrix, vectors, width);
        Diagonalize(vectors, width);
        Sort(vectors, width);
        Vectors.Scale(diagonal.AsSpan(0, size), norm);
    }

    [MethodImpl(Jit.Hot)]
    private void Tridiagonalize(SymmetricMatrix matrix, Span<double> vectors, int width)
    {
        for (int i = size - 1; i > 0; i--)
        {
            if (i > 100)
                control.Check(1 - Math.Pow((double)i / size, 3));
            diagonal[i] = matrix.Row(i)[i];
            var u = matrix.Row(i)[..i];
            double last = u[i - 1],
                rest = Vectors.Dot(u[..(i - 1)], u);
            offDiagonal[i - 1] = last;
            if (rest < 1e-200)
                continue;

            // The reflection I - u u' / h leaves only the entry beside the diagonal.
            double length = Math.Sqrt(rest + last * last);
            offDiagonal[i - 1] = last >= 0 ? -length : length;
            u[i - 1] -= offDiagonal[i - 1];
            double h = length * (length + Math.Abs(last));

            var q = Vectors.Zeros(ref product, i);
            for (int j = 0; j < i; j++)
            {
                q[j] = Vectors.Dot(matrix.Row(j), u);
                Vectors.AddScaled(q, matrix.Row(j)[..j], u[j]);
            }
            Vectors.Scale(q, 1 / h);
            Vectors.AddScaled(q, u, -Vectors.Dot(u, q) / (2 * h));
            for (int j = 0; j < i; j++)
            {
                Vectors.AddScaled(matrix.Row(j), q[..(j + 1)], -u[j]);
                Vectors.AddScaled(matrix.Row(j), u[..(j + 1)], -q[j]);
            }
            Reflect(u, h, vectors, width);
        }
        diagonal[0] = matrix.Row(0)[0];
    }

    [MethodImpl(Jit.Hot)]
    private void Reflect(ReadOnlySpan<double> u, double h, Span<double> vectors, int width)
    {
        if (width == 1)
        {
            Vectors.AddScaled(vectors, u, -Vectors.Dot(u, vectors) / h);
            return;
        }
        var along = Vectors.Zeros(ref reflected, width);
        for (int j = 0; j < u.Length; j++)
            Vectors.AddScaled(along, vectors.Slice(j * width, width), u[j]);
        for (int j = 0; j < u.Length; j++)
            Vectors.AddScaled(vectors.Slice(j * width, width), along, -u[j] / h);
    }

    [MethodImpl(Jit.Hot)]
    private void Diagonalize(Span<double> vectors, int width)
    {
        double[] d = diagonal,
            e = offDiagonal;
        for (int top = 0; top < size; top++)
        {
            if (size > 100)
                control.Check();
            while (true)
            {
                int end = top;
                while (end < size - 1 && Math.Abs(e[end]) > Epsilon * (Math.Abs(d[end]) + Math.Abs(d[end + 1]) + 0.01))
                    end++;
                if (end == top)
                    break;
                Sweep(top, end, vectors, width);
            }
        }
    }

    /// <summary>One QL step with Wilkinson's shift on the block from top to end.</summary>
    [MethodImpl(Jit.Hot)]
    private void Sweep(int top, int end, Span<double> vectors, int width)
    {
        double[] d = diagonal,
            e = offDiagonal;
        double gap = (d[top + 1] - d[top]) / (2 * e[top]);
        double root = Math.Sqrt(gap * gap + 1);
        double pivot = d[end] - d[top] + e[top] / (gap >= 0 ? gap + root : gap - root);
        double sine = 1,
            cosine = 1,
            moved = 0;
        for (int i = end - 1; i >= top; i--)
        {
            double bulge = sine * e[i],
                kept = cosine * e[i];
            double radius = Math.Sqrt(bulge * bulge + pivot * pivot);
            e[i + 1] = radius;
            d[i + 1] -= moved;
            if (radius == 0)
            {
                e[end] = 0;
                return;
            }
            sine = bulge / radius;
            cosine = pivot / radius;
            double mixed = (d[i] - d[i + 1]) * sine + 2 * cosine * kept;
            moved = sine * mixed;
            d[i + 1] += moved;
            pivot = cosine * mixed - kept;
            for (int k = i * width; k < (i + 1) * width; k++)
            {
                double x = vectors[k],
                    y = vectors[k + width];
                vectors[k] = cosine * x - sine * y;
                vectors[k + width] = sine * x + cosine * y;
            }
        }
        d[top] -= moved;
        e[top] = pivot;
        e[end] = 0;
    }

    [MethodImpl(Jit.Hot)]
    private void Sort(Span<double> vectors, int width)
    {
        for (int i = 0; i < size - 1; i++)
        {
            int greatest = i;
            for (int j = i + 1; j < size; j++)
                greatest = diagonal[j] > diagonal[greatest] ? j : greatest;
            (diagonal[i], diagonal[greatest]) = (diagonal[greatest], diagonal[i]);
            for (int a = i * width, b = greatest * width; a < (i + 1) * width; a++, b++)
                (vectors[a], vectors[b]) = (vectors[b], vectors[a]);
        }
    }
}

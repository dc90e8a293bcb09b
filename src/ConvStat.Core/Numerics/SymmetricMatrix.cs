using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>A reusable symmetric matrix that stores its lower triangle.</summary>
internal sealed class SymmetricMatrix
{
    private double[] entries = [];

    public int Size { get; private set; }

    public double this[int row, int column] => row >= column ? Row(row)[column] : Row(column)[row];

    public double Trace
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < Size; i++)
                sum += Row(i)[i];
            return sum;
        }
    }

    private Span<double> Entries => entries.AsSpan(0, Size * (Size + 1) / 2);

    /// <summary>A row, up to and including the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => entries.AsSpan(row * (row + 1) / 2, row + 1);

    public void Clear(int size)
    {
        Size = size;
        Vectors.Zeros(ref entries, size * (size + 1) / 2);
    }

    public void CopyFrom(SymmetricMatrix other)
    {
        Size = other.Size;
        other.Entries.CopyTo(Vectors.Take(ref entries, other.Entries.Length));
    }

    public void Scale(double factor) => Vectors.Scale(Entries, factor);

    /// <summary>Adds <c>weight * vector * vector'</c>.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddOuter(ReadOnlySpan<double> vector, double weight)
    {
        for (int i = 0; i < Size; i++)
        {
            if (vector[i] != 0)
                Vectors.AddScaled(Row(i), vector[..(i + 1)], weight * vector[i]);
        }
    }

    /// <summary>Adds <c>weight * (diag(p) - p p')</c>, the covariance of one draw from <paramref name="p"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddMultinomial(ReadOnlySpan<double> p, double weight)
    {
        // The diagonal takes the sum of the other cells, because 1 - p loses a rare event.
        double below = 0,
            above = 0;
        for (int i = 0, j = Size - 1; i < Size; i++, j--)
        {
            Vectors.AddScaled(Row(i), p[..i], -weight * p[i]);
            Row(i)[i] += weight * p[i] * below;
            Row(j)[j] += weight * p[j] * above;
            below += p[i];
            above += p[j];
        }
    }
}

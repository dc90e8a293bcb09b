using System.Runtime.CompilerServices;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Numerics;

/// <summary>A square matrix for each lane. A symmetric one is held in the lower triangle unless it is mirrored.</summary>
internal readonly unsafe struct LaneMatrix(LaneMemory memory, int size)
{
    private readonly Lanes* entries = memory.Take(size * size);

    public Lanes* this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => entries + row * size;
    }

    [MethodImpl(Vectors.Hot)]
    public void Clear()
    {
        for (int r = 0; r < size; r++)
            Simd.Clear(this[r], r + 1);
    }

    [MethodImpl(Vectors.Hot)]
    public void Mirror()
    {
        for (int r = 1; r < size; r++)
        {
            for (int c = 0; c < r; c++)
                this[c][r] = this[r][c];
        }
    }

    /// <summary>Adds <c>weight * v * v'</c> for a vector that begins at index <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOuter(Lanes* v, int first, int length, Lanes weight)
    {
        Lanes* row = this[first] + first;
        for (int r = 0; r < length; r++, row += size)
        {
            var factor = weight * v[r];
            for (int c = 0; c <= r; c++)
                row[c] += factor * v[c];
        }
    }

    /// <summary>Adds <c>weight * (diag(p) - p p')</c>.</summary>
    [MethodImpl(Vectors.Hot)]
    public void AddMultinomial(Lanes* p, double weight)
    {
        AddOuter(p, 0, size, All(-weight));
        for (int r = 0; r < size; r++)
            this[r][r] += p[r] * weight;
    }

    /// <summary>
    /// Replaces a positive definite matrix with the inverse of its Cholesky factor, transposed: row c holds that
    /// inverse's column c, from the diagonal on. The lane of any other matrix ends up NaN or infinite.
    /// </summary>
    /// <returns>The quadratic form of <paramref name="vector"/> in the matrix's inverse. The vector is destroyed.</returns>
    [MethodImpl(Vectors.Hot)]
    public Lanes InvertFactor(Lanes* vector)
    {
        var form = Lanes.Zero;
        for (int c = 0; c < size; c++)
        {
            Lanes* pivotRow = this[c];
            var inverse = pivotRow[c] = All(1) / Sqrt(pivotRow[c] - Dot(pivotRow, pivotRow, c));
            for (int r = c + 1; r < size; r++)
                this[r][c] = (this[r][c] - Dot(this[r], pivotRow, c)) * inverse;
            for (int r = 0; r < c; r++)
                this[r][c] = -Dot(this[r] + r, pivotRow + r, c - r) * inverse;
            vector[c] = (vector[c] - Dot(pivotRow, vector, c)) * inverse;
            form += vector[c] * vector[c];
        }
        return form;
    }

    /// <summary>After <see cref="InvertFactor"/>, an entry of the matrix's inverse, for a column up to the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Inverse(int row, int column) => Dot(this[row] + row, this[column] + row, size - row);
}

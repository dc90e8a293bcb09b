using System.Diagnostics;
using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>A square matrix for each lane. A symmetric one is held in the lower triangle unless it is mirrored.</summary>
internal readonly unsafe struct LaneMatrix(Lanes* entries, int size, int stride)
{
    /// <summary>An odd stride keeps the rows from sharing the same few places in the cache.</summary>
    public LaneMatrix(LaneMemory memory, int size)
        : this(memory.Take(size * (size | 1)), size, size | 1) { }

    public int Size => size;

    public int Stride => stride;

    public Lanes* this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)row < (uint)size);
            return entries + row * stride;
        }
    }

    /// <summary>A smaller matrix in the same memory. Its contents are undefined.</summary>
    public LaneMatrix Resized(int smaller)
    {
        LaneBounds.Assert(entries, smaller * (smaller | 1));
        return new(entries, smaller, smaller | 1);
    }

    [MethodImpl(Jit.Hot)]
    public void Clear()
    {
        for (int r = 0; r < size; r++)
            Simd.Clear(this[r], r + 1);
    }

    [MethodImpl(Jit.Hot)]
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
        Debug.Assert(first + length <= size);
        LaneBounds.Assert(v, length);
        Lanes* row = this[first] + first;
        for (int r = 0; r < length; r++, row += stride)
        {
            var factor = weight * v[r];
            for (int c = 0; c <= r; c++)
                row[c] += factor * v[c];
        }
    }

    /// <summary>As <see cref="AddOuter"/>, for four vectors in one pass over the matrix.</summary>
    /// <param name="apart">How far in memory each vector begins after the one before.</param>
    /// <param name="factor">Multiplies each of the four weights.</param>
    [MethodImpl(Jit.Hot)]
    public void AddOuters(Lanes* vectors, int apart, int first, int length, Lanes* weights, double factor)
    {
        Debug.Assert(first + length <= size);
        LaneBounds.Assert(vectors + Math.Min(0, 3 * apart), length + 3 * Math.Abs(apart));
        LaneBounds.Assert(weights, 4);
        Lanes w0 = weights[0] * factor,
            w1 = weights[1] * factor,
            w2 = weights[2] * factor,
            w3 = weights[3] * factor;
        Lanes* v0 = vectors,
            v1 = v0 + apart,
            v2 = v1 + apart,
            v3 = v2 + apart,
            row = this[first] + first;
        nint r = 0,
            step = stride;

        // Two rows at once halve the reading of the vectors. The first runs one entry past the diagonal, which is unused.
        for (; r + 1 < length; r += 2, row += 2 * step)
        {
            Lanes a0 = w0 * v0[r],
                a1 = w1 * v1[r],
                a2 = w2 * v2[r],
                a3 = w3 * v3[r];
            Lanes b0 = w0 * v0[r + 1],
                b1 = w1 * v1[r + 1],
                b2 = w2 * v2[r + 1],
                b3 = w3 * v3[r + 1];
            for (
                Lanes* upper = row, lower = row + step, end = row + r + 2, p0 = v0, p1 = v1, p2 = v2, p3 = v3;
                upper < end;
                upper++, lower++
            )
            {
                Lanes x0 = *p0++,
                    x1 = *p1++,
                    x2 = *p2++,
                    x3 = *p3++;
                *upper = MultiplyAdd(a3, x3, MultiplyAdd(a2, x2, MultiplyAdd(a1, x1, MultiplyAdd(a0, x0, *upper))));
                *lower = MultiplyAdd(b3, x3, MultiplyAdd(b2, x2, MultiplyAdd(b1, x1, MultiplyAdd(b0, x0, *lower))));
            }
        }
        if (r == length)
            return;
        Lanes c0 = w0 * v0[r],
            c1 = w1 * v1[r],
            c2 = w2 * v2[r],
            c3 = w3 * v3[r];
        for (nint c = 0; c <= r; c++)
            row[c] += c0 * v0[c] + c1 * v1[c] + (c2 * v2[c] + c3 * v3[c]);
    }

    /// <summary>The products of the symmetric matrix with two vectors.</summary>
    [MethodImpl(Jit.Hot)]
    public void Multiply(Lanes* a, Lanes* b, Lanes* timesA, Lanes* timesB)
    {
        LaneBounds.Assert(a, size);
        LaneBounds.Assert(b, size);
        LaneBounds.Assert(timesA, size);
        LaneBounds.Assert(timesB, size);
        for (int r = 0; r < size; r++)
        {
            Lanes* row = this[r];
            Lanes ownA = a[r],
                ownB = b[r],
                sumA = row[r] * ownA,
                sumB = row[r] * ownB;
            for (nint c = 0; c < r; c++)
            {
                var entry = row[c];
                sumA += entry * a[c];
                sumB += entry * b[c];
                timesA[c] += entry * ownA;
                timesB[c] += entry * ownB;
            }
            timesA[r] = sumA;
            timesB[r] = sumB;
        }
    }

    /// <summary>
    /// Replaces a symmetric matrix whose pivots are near 1 or more with its negated inverse, by Goodnight's sweeps. Each
    /// sweep subtracts one outer product, and four are gathered for one pass over the matrix.
    /// </summary>
    /// <param name="scratch">Room for four vectors and four more numbers.</param>
    [MethodImpl(Jit.Hot)]
    public void Sweep(Lanes* scratch)
    {
        LaneBounds.Assert(scratch, 4 * size + 4);
        Lanes* weights = scratch + 4 * size;
        for (int first = 0; first < size; first += 4)
        {
            int count = Math.Min(4, size - first);
            for (int k = 0; k < count; k++)
            {
                int pivot = first + k;
                Lanes* vector = scratch + k * size,
                    below = this[pivot] + pivot;
                Copy(this[pivot], vector, pivot);
                for (int r = pivot; r < size; r++, below += stride)
                    vector[r] = *below;
                for (int earlier = 0; earlier < k; earlier++)
                {
                    Lanes* pending = scratch + earlier * size;
                    var factor = weights[earlier] * pending[pivot];
                    for (nint r = 0; r < size; r++)
                        vector[r] += factor * pending[r];
                }

                // With these two changes, the outer product also gives the pivot's own row.
                weights[k] = All(-1) / vector[pivot];
                vector[pivot] -= All(1);
                this[pivot][pivot] -= All(2);
            }
            for (int k = 0; count < 4 && k < count; k++)
                AddOuter(scratch + k * size, 0, size, weights[k]);
            if (count == 4)
                AddOuters(scratch, size, 0, size, weights, 1);
        }
    }

    /// <summary>Adds <c>weight * (diag(p) - p p')</c>.</summary>
    [MethodImpl(Jit.Hot)]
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
    [MethodImpl(Jit.Hot)]
    public Lanes InvertFactor(Lanes* vector)
    {
        LaneBounds.Assert(vector, size);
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

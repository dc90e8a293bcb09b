using System.Runtime.CompilerServices;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Numerics;

/// <summary>The dot products of every pair of some rows, which is a sum of outer products taken many at once.</summary>
internal static unsafe class Gram
{
    /// <summary>Rows are taken this many at a time, so their memory must reach to a multiple of it.</summary>
    public const int Tile = 4;

    /// <summary>Adds each product to the lower triangle of a matrix.</summary>
    /// <param name="rows">One after another, each of <paramref name="length"/> vectors.</param>
    /// <param name="targets">Where each row of the result begins.</param>
    /// <param name="step">How far apart in memory the entries of such a row are.</param>
    /// <param name="first">The first row of the result to compute, a multiple of the tile.</param>
    [MethodImpl(Jit.Hot)]
    public static void Add(Lanes* rows, int count, int length, double** targets, int step, int first = 0)
    {
        LaneBounds.Assert(rows, (count + Tile - 1L) / Tile * Tile * length);
        Lanes* tile = stackalloc Lanes[Tile * Tile];
        for (int c = 0; c < count; c += Tile)
        {
            for (int r = Math.Max(c, first); r < count; r += Tile)
            {
                Products(rows + (nint)r * length, rows + (nint)c * length, length, tile);
                for (int i = 0; i < Tile && r + i < count; i++)
                {
                    double* target = targets[r + i] + c * step;
                    for (int j = 0; j < Tile && c + j <= r + i; j++)
                        target[j * step] += Total(tile[Tile * i + j]);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void Products(Lanes* a, Lanes* b, nint length, Lanes* tile)
    {
        Lanes s00 = default,
            s01 = default,
            s02 = default,
            s03 = default,
            s10 = default,
            s11 = default,
            s12 = default,
            s13 = default;
        Lanes s20 = default,
            s21 = default,
            s22 = default,
            s23 = default,
            s30 = default,
            s31 = default,
            s32 = default,
            s33 = default;
        for (Lanes* end = a + length; a < end; a++, b++)
        {
            Lanes b0 = b[0],
                b1 = b[length],
                b2 = b[2 * length],
                b3 = b[3 * length];
            AddProducts(a[0], b0, b1, b2, b3, ref s00, ref s01, ref s02, ref s03);
            AddProducts(a[length], b0, b1, b2, b3, ref s10, ref s11, ref s12, ref s13);
            AddProducts(a[2 * length], b0, b1, b2, b3, ref s20, ref s21, ref s22, ref s23);
            AddProducts(a[3 * length], b0, b1, b2, b3, ref s30, ref s31, ref s32, ref s33);
        }
        Store(tile, s00, s01, s02, s03);
        Store(tile + 4, s10, s11, s12, s13);
        Store(tile + 8, s20, s21, s22, s23);
        Store(tile + 12, s30, s31, s32, s33);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts(
        Lanes a,
        Lanes b0,
        Lanes b1,
        Lanes b2,
        Lanes b3,
        ref Lanes s0,
        ref Lanes s1,
        ref Lanes s2,
        ref Lanes s3
    )
    {
        s0 = MultiplyAdd(a, b0, s0);
        s1 = MultiplyAdd(a, b1, s1);
        s2 = MultiplyAdd(a, b2, s2);
        s3 = MultiplyAdd(a, b3, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Lanes* to, Lanes s0, Lanes s1, Lanes s2, Lanes s3)
    {
        to[0] = s0;
        to[1] = s1;
        to[2] = s2;
        to[3] = s3;
    }
}

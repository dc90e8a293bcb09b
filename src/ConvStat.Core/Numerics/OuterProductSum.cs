using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>
/// Adds many weighted outer products to a large matrix. One at a time, each would pass over the whole matrix in memory.
/// So they are gathered, and added a few hundred at once by all cores.
/// </summary>
internal sealed unsafe class OuterProductSum : IDisposable
{
    /// <summary>A smaller matrix stays in the cache anyway.</summary>
    public const int LeastSize = 200;

    private const int MostGathered = 512;
    private const int RowsInTask = 16;

    private readonly SymmetricMatrix matrix;
    private readonly LaneMemory memory = new();

    // One vector more than is needed, since rows a power of two apart would share a few lines of the cache.
    private readonly int length = MostGathered / Lanes.Count + 1;

    // Entry i of every gathered vector lies in row i.
    private readonly Lanes* rows;
    private int gathered;

    public OuterProductSum(SymmetricMatrix matrix)
    {
        this.matrix = matrix;
        rows = memory.Take((matrix.Size + Gram.Tile) * length);
    }

    /// <param name="weight">Not negative.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<double> vector, double weight)
    {
        Debug.Assert(vector.Length == matrix.Size && gathered < length * Lanes.Count);
        double root = Math.Sqrt(weight);
        for (int i = 0; i < vector.Length; i++)
            ((double*)(rows + i * length))[gathered] = root * vector[i];
        if (++gathered == MostGathered)
            Flush();
    }

    /// <summary>Adds what has been gathered.</summary>
    public void Flush()
    {
        var starts = stackalloc double*[matrix.Size];
        fixed (double* entries = matrix.Row(0))
        {
            for (int i = 0; i < matrix.Size; i++)
                starts[i] = entries + (long)i * (i + 1) / 2;
            var targets = (IntPtr)starts;
            Parallel.For(0, (matrix.Size + RowsInTask - 1) / RowsInTask, task =>
                Gram.Add(
                    rows,
                    Math.Min(matrix.Size, (task + 1) * RowsInTask),
                    length,
                    (double**)targets,
                    1,
                    task * RowsInTask
                )
            );
        }
        Simd.Clear(rows, matrix.Size * length);
        gathered = 0;
    }

    public void Dispose() => memory.Dispose();
}

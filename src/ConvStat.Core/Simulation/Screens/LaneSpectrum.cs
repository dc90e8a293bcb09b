using System.Runtime.CompilerServices;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>A covariance's eigenvalues by Jacobi rotations, which have no branches and so suit lanes.</summary>
internal sealed unsafe class LaneSpectrum(LaneMemory memory, int points)
{
    private readonly LaneMatrix matrix = new(memory, points - 1);

    /// <summary>One less than the points: the direction of equal masses is always null, and is left out.</summary>
    public int Size { get; } = points - 1;

    /// <summary>The eigenvalues, greatest first, and then a zero.</summary>
    public Lanes* Values { get; } = memory.Take(points);

    /// <summary>The difference's coordinate along each eigenvector.</summary>
    public Lanes* Coordinates { get; } = memory.Take(points);

    /// <param name="scale">Multiplies the covariance, to bring its entries near 1.</param>
    /// <returns>The lanes that converged.</returns>
    [MethodImpl(Jit.Hot)]
    public int Solve(in LaneMatrix covariance, Lanes* difference, double scale)
    {
        LaneBounds.Assert(difference, points);
        // A reflection takes the direction of equal masses onto the last axis.
        double tilt = 1 / (Math.Sqrt(points) - 1);
        Lanes* last = covariance[Size];
        for (int r = 0; r < Size; r++)
        {
            Coordinates[r] = difference[r] + difference[Size] * tilt;
            for (int c = 0; c <= r; c++)
                matrix[c][r] = matrix[r][c] =
                    (covariance[r][c] + (last[r] + last[c] + last[Size] * tilt) * tilt) * scale;
        }
        int open = 1;
        for (int sweep = 0; sweep < 20 && open != 0; sweep++)
        {
            for (int p = 1; p < Size; p++)
            {
                for (int q = 0; q < p; q++)
                    Rotate(q, p);
            }
            var rest = Lanes.Zero;
            for (int r = 1; r < Size; r++)
                rest += Dot(matrix[r], matrix[r], r);
            open = Bits(Above(rest, 1e-32));
        }
        Sort();
        return ~open;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rotate(int p, int q)
    {
        Lanes* first = matrix[p],
            second = matrix[q];
        Lanes entry = second[p] & Above(Abs(second[p]), 1e-30),
            gap = (second[q] - first[p]) * 0.5;
        var root = Sqrt(gap * gap + entry * entry) + All(1e-100);
        var tangent = entry / (gap + Choose(Below(gap, 0), -root, root));
        Lanes cosine = All(1) / Sqrt(All(1) + tangent * tangent),
            sine = tangent * cosine;
        first[p] -= tangent * entry;
        second[q] += tangent * entry;
        first[q] = second[p] = Lanes.Zero;
        for (int k = 0; k < Size; k++)
        {
            if (k == p || k == q)
                continue;
            Lanes x = first[k],
                y = second[k];
            matrix[k][p] = first[k] = cosine * x - sine * y;
            matrix[k][q] = second[k] = sine * x + cosine * y;
        }
        Lanes a = Coordinates[p],
            b = Coordinates[q];
        Coordinates[p] = cosine * a - sine * b;
        Coordinates[q] = sine * a + cosine * b;
    }

    [MethodImpl(Jit.Hot)]
    private void Sort()
    {
        for (int i = 0; i < Size; i++)
        {
            Lanes value = matrix[i][i],
                coordinate = Coordinates[i];
            for (int j = 0; j < i; j++)
            {
                Lanes greater = Above(value, Values[j]),
                    keptValue = Values[j],
                    keptCoordinate = Coordinates[j];
                Values[j] = Choose(greater, value, keptValue);
                Coordinates[j] = Choose(greater, coordinate, keptCoordinate);
                value = Choose(greater, keptValue, value);
                coordinate = Choose(greater, keptCoordinate, coordinate);
            }
            Values[i] = value;
            Coordinates[i] = coordinate;
        }
    }
}

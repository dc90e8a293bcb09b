using System.Diagnostics;
using System.Runtime.CompilerServices;
using ConvStat.Convolution;
using ConvStat.Methods.Regularized;
using ConvStat.Numerics;
using static ConvStat.Numerics.Simd;

namespace ConvStat.Simulation.Screens;

/// <summary>
/// <see cref="NullCovariance"/>'s EM steps and covariance for a side of several wide variables, one lane at a time.
/// Given that a variable is j, the mass below a cell's start b is the other variables' cumulative mass at b - 1 - j.
/// Stored backward, that is a row of consecutive numbers for each cell, so here the vectors run along j. The work grows
/// with the cells times the values, where a convolution would grow with the square of the values.
/// </summary>
internal sealed unsafe class WideSide
{
    /// <summary>A cell's mass is a difference of cumulative ones, so one that is smaller than this has too few digits.</summary>
    private const double LeastMass = 1e-11;

    private readonly LaneSide observed;
    private readonly LaneSide adjusted;
    private readonly Term[] terms;
    private readonly double* z;
    private readonly double* steps;
    private readonly double** targets;
    private readonly Lanes* rows;
    private readonly Lanes* weights;
    private readonly Lanes* shares;

    public WideSide(LaneSide observed, int points, LaneMemory memory)
    {
        const int Cells = PoolingRule.MostCells + Gram.Tile;
        this.observed = observed;
        adjusted = new(observed.Side, points, memory);
        terms =
        [
            .. observed.Variables.Select((variable, i) => new Term(variable.Length, observed.Others[i].Length, memory)),
        ];
        z = (double*)memory.Take(Cells);
        steps = (double*)memory.Take(Cells);
        targets = (double**)memory.Take(Cells);
        int vectors = observed.Variables.Sum(variable => VectorsFor(variable.Length));
        rows = memory.Take(Cells * vectors);
        weights = memory.Take(vectors);
        shares = memory.Take(vectors + 4);
    }

    /// <param name="starts">For each lane, the grid point at which each cell starts.</param>
    /// <returns>The lanes whose covariance can be trusted.</returns>
    [MethodImpl(Jit.Hot)]
    public int AddTo(LaneTerms into, int side, int[][] starts, int[] counts, double otherWeight)
    {
        for (int i = 0; i < terms.Length; i++)
            terms[i].Start(observed.Variables[i], adjusted.Variables[i]);
        Clear(into.Adjusted[side], into.Count);
        int trusted = -1;
        for (int step = 0; step <= NullCovariance.Steps; step++)
        {
            adjusted.UpdatePartialSums();
            adjusted.UpdateOthers();
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                for (int i = 0; i < terms.Length; i++)
                    terms[i].Select(lane, adjusted.Others[i], starts[lane], counts[lane], observed.Side.Offset);
                FindCells(lane, counts[lane]);
                if (step == NullCovariance.Steps)
                    AddCovariance(lane, counts[lane], into, side);
                else if (!TryStep(lane, counts[lane], into.Observed[side], into.Observed[1 - side], otherWeight))
                    trusted &= ~(1 << lane);
            }
        }
        return trusted;
    }

    private static int VectorsFor(int length) => (length + Lanes.Count - 1) / Lanes.Count;

    /// <summary>Sets <see cref="z"/> to the side's mass in each cell, from the variable with the fewest values.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindCells(int lane, int count)
    {
        Debug.Assert(lane < Lanes.Count && count <= PoolingRule.MostCells);
        var term = terms[0];
        foreach (var other in terms)
            term = other.Vectors < term.Vectors ? other : term;
        Lanes* f = term.Adjusted(lane);
        double below = 0;
        for (int c = 1, vectors = term.Vectors; c < count; c++)
        {
            double* row = term.Rows[c];
            var sum = Lanes.Zero;
            for (nint j = 0; j < vectors; j++)
                sum += f[j] * Read(row + j * Lanes.Count);
            double next = Total(sum);
            (z[c - 1], below) = (next - below, next);
        }
        z[count - 1] = 1 - below;
    }

    [MethodImpl(Jit.Hot)]
    private bool TryStep(int lane, int count, Lanes* own, Lanes* target, double otherWeight)
    {
        // Summing by parts turns the ratio of each cell into its step down from the cell before.
        bool trusted = true;
        double ratio = 0;
        for (int c = 0; c < count; c++)
        {
            bool counts = Lane(own + c, lane) > 0 & Lane(target + c, lane) > 0;
            trusted &= !counts | z[c] > LeastMass;
            double next =
                otherWeight * Lane(target + c, lane) / (counts & z[c] > LeastMass ? z[c] : double.PositiveInfinity);
            (steps[c], ratio) = (ratio - next, next);
        }

        for (int i = 0; i < terms.Length; i++)
        {
            var term = terms[i];
            for (int j = 0; j < term.Vectors; j += 4)
            {
                Lanes s0 = All(ratio),
                    s1 = s0,
                    s2 = s0,
                    s3 = s0;
                for (nint c = 1; c < count; c++)
                {
                    double* row = term.Rows[c] + j * Lanes.Count;
                    var step = All(steps[c]);
                    s0 += step * Read(row);
                    s1 += step * Read(row + Lanes.Count);
                    s2 += step * Read(row + 2 * Lanes.Count);
                    s3 += step * Read(row + 3 * Lanes.Count);
                }
                shares[j] = s0;
                shares[j + 1] = s1;
                shares[j + 2] = s2;
                shares[j + 3] = s3;
            }
            term.Update(lane, shares, observed.Side.Addends[i].Size, adjusted.Variables[i]);
        }
        return trusted;
    }

    [MethodImpl(Jit.Hot)]
    private void AddCovariance(int lane, int count, LaneTerms into, int side)
    {
        int length = 0;
        foreach (var term in terms)
            length += term.Vectors;
        for (int i = 0, at = 0; i < terms.Length; at += terms[i++].Vectors)
        {
            var term = terms[i];
            for (int j = 0; j < term.Vectors; j++)
                weights[j] = Sqrt(term.Adjusted(lane)[j] * (1.0 / observed.Side.Addends[i].Size));
            for (int c = 0; c < count; c++)
            {
                double* from = term.Rows[c],
                    to = term.Rows[c + 1];
                Lanes* row = rows + c * length + at;
                var mean = All(z[c]);
                for (nint j = 0; j < term.Vectors; j++)
                    row[j] = (Read(to + j * Lanes.Count) - Read(from + j * Lanes.Count) - mean) * weights[j];
            }
        }
        for (int c = 0; c < count; c++)
        {
            Lane(into.Adjusted[side] + c, lane) = z[c];
            targets[c] = (double*)into.Covariance[c] + lane;
        }
        Gram.Add(rows, count, length, targets, Lanes.Count);
    }

    /// <summary>One variable of every lane, over that lane's own range of values.</summary>
    private sealed class Term
    {
        private readonly int room;
        private readonly int[] firsts = new int[Lanes.Count];
        private readonly int[] lengths = new int[Lanes.Count];
        private readonly Lanes* sample;
        private readonly Lanes* adjusted;

        // The other variables' cumulative mass, from their greatest sum down. Ones stand before it, and zeros after.
        private readonly double* backward;

        public Term(int length, int otherLength, LaneMemory memory)
        {
            room = VectorsFor(length) + 4;
            sample = memory.Take(Lanes.Count * room);
            adjusted = memory.Take(Lanes.Count * room);
            Rows = (double**)memory.Take(PoolingRule.MostCells + 1);
            Lanes* ones = memory.Take(2 * room + VectorsFor(otherLength) + 1);
            for (int j = 0; j < room; j++)
                ones[j] = All(1);
            backward = (double*)(ones + room);
        }

        /// <summary>For each cell of the selected lane, the mass below its start given each value. One more row ends them.</summary>
        public double** Rows { get; }

        /// <summary>How many vectors the selected lane's values fill.</summary>
        public int Vectors { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes* Adjusted(int lane) => adjusted + lane * room;

        [MethodImpl(Jit.Hot)]
        public void Start(LaneSeries from, LaneSeries copy)
        {
            copy.SetWindow(from.First, from.End);
            Copy(from.Values + from.First, copy.Values + from.First, from.End - from.First);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                int first = from.First,
                    end = from.End;
                while (end - first > 1 && Lane(from.Values + first, lane) == 0)
                    first++;
                while (end - first > 1 && Lane(from.Values + end - 1, lane) == 0)
                    end--;
                (firsts[lane], lengths[lane]) = (first, end - first);
                Lanes* own = sample + lane * room;
                own[VectorsFor(end - first) - 1] = Lanes.Zero;
                for (int j = first; j < end; j++)
                    ((double*)own)[j - first] = Lane(from.Values + j, lane);
                Copy(own, Adjusted(lane), VectorsFor(end - first));
            }
        }

        [MethodImpl(Jit.Hot)]
        public void Select(int lane, LaneSeries others, int[] starts, int count, int offset)
        {
            Vectors = VectorsFor(lengths[lane]);
            int length = others.End - others.First,
                reach = Vectors * Lanes.Count;
            double total = 0;
            for (
                double* from = (double*)(others.Values + others.First) + lane, to = backward + length - 1;
                to >= backward;
                from += Lanes.Count
            )
                *to-- = total += *from;
            for (int j = 0; j < reach; j += Lanes.Count)
                Unsafe.WriteUnaligned(backward + length + j, Lanes.Zero);
            int top = others.End + offset + firsts[lane];
            for (int c = 1; c < count; c++)
                Rows[c] = backward + Math.Max(-reach, Math.Min(length, top - starts[c]));
            Rows[0] = backward + length;
            Rows[count] = backward - reach;
        }

        /// <param name="shares">For each value, what the other side adds to it for each unit of its present mass.</param>
        [MethodImpl(Jit.Hot)]
        public void Update(int lane, Lanes* shares, double size, LaneSeries copy)
        {
            Lanes* x = sample + lane * room,
                f = Adjusted(lane);
            var total = Lanes.Zero;
            for (int j = 0; j < Vectors; j++)
                total += f[j] = x[j] * size + f[j] * Positive(shares[j]);
            total = All(1 / Total(total));
            for (int j = 0; j < Vectors; j++)
                f[j] *= total;
            for (
                double* from = (double*)f,
                    end = from + lengths[lane],
                    to = (double*)(copy.Values + firsts[lane]) + lane;
                from < end;
                to += Lanes.Count
            )
                *to = *from++;
        }
    }
}

#if NET
global using Lanes = System.Runtime.Intrinsics.Vector512<double>;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wide = System.Runtime.Intrinsics.Vector512;
#else
global using Lanes = System.Numerics.Vector<double>;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Wide = System.Numerics.Vector;
#endif

namespace ConvStat.Numerics;

/// <summary>
/// Arithmetic on one number of several replicates at once, a replicate in each lane. A comparison gives a mask, which
/// is false for NaN. The runtime splits 512 bits into narrower instructions where it must.
/// </summary>
internal static unsafe class Simd
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

#if NET
    [MethodImpl(Inline)]
    public static Lanes All(double value) => Wide.Create(value);

    [MethodImpl(Inline)]
    public static Lanes Sqrt(Lanes x) => Wide.Sqrt(x);

    /// <summary>A bit for each lane in which the mask holds.</summary>
    [MethodImpl(Inline)]
    public static int Bits(Lanes mask) => (int)mask.ExtractMostSignificantBits();

    /// <summary><c>a * b + c</c>, rounded once or twice as the processor allows.</summary>
    [MethodImpl(Inline)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) =>
        System.Runtime.Intrinsics.X86.Avx512F.IsSupported
            ? System.Runtime.Intrinsics.X86.Avx512F.FusedMultiplyAdd(a, b, c)
            : a * b + c;

    [MethodImpl(Inline)]
    public static double Total(Lanes x) => Wide.Sum(x);
#else
    [MethodImpl(Inline)]
    public static Lanes All(double value) => new(value);

    [MethodImpl(Inline)]
    public static Lanes Sqrt(Lanes x) => Wide.SquareRoot(x);

    [MethodImpl(Inline)]
    public static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) => a * b + c;

    [MethodImpl(Inline)]
    public static double Total(Lanes x) => Wide.Dot(x, Lanes.One);

    /// <summary>A bit for each lane in which the mask holds.</summary>
    public static int Bits(Lanes mask)
    {
        int bits = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
            bits |= ((long*)&mask)[lane] < 0 ? 1 << lane : 0;
        return bits;
    }
#endif

    [MethodImpl(Inline)]
    public static Lanes Above(Lanes x, Lanes y) => Wide.GreaterThan<double>(x, y);

    [MethodImpl(Inline)]
    public static Lanes Above(Lanes x, double y) => Above(x, All(y));

    [MethodImpl(Inline)]
    public static Lanes Below(Lanes x, double y) => Above(All(y), x);

    [MethodImpl(Inline)]
    public static Lanes Choose(Lanes mask, Lanes yes, Lanes no) => Wide.ConditionalSelect(mask, yes, no);

    [MethodImpl(Inline)]
    public static Lanes Abs(Lanes x) => Wide.Abs(x);

    [MethodImpl(Inline)]
    public static Lanes Positive(Lanes x) => x & Above(x, 0);

    [MethodImpl(Inline)]
    public static Lanes Load(double[] values, int index)
    {
        Debug.Assert(index + Lanes.Count <= values.Length);
        return Unsafe.ReadUnaligned<Lanes>(ref Unsafe.As<double, byte>(ref values[index]));
    }

    /// <summary>Consecutive numbers of one replicate, at any address.</summary>
    [MethodImpl(Inline)]
    public static Lanes Read(double* values) => Unsafe.ReadUnaligned<Lanes>(values);

    /// <summary>One replicate's number.</summary>
    [MethodImpl(Inline)]
    public static ref double Lane(Lanes* values, int lane)
    {
        LaneBounds.Assert(values + lane / Lanes.Count, 1);
        return ref ((double*)values)[lane];
    }

    [MethodImpl(Inline)]
    public static void Clear(Lanes* values, int length)
    {
        LaneBounds.Assert(values, length);
        for (int i = 0; i < length; i++)
            values[i] = Lanes.Zero;
    }

    [MethodImpl(Inline)]
    public static void Copy(Lanes* from, Lanes* to, int length)
    {
        LaneBounds.Assert(from, length);
        LaneBounds.Assert(to, length);
        for (int i = 0; i < length; i++)
            to[i] = from[i];
    }

    [MethodImpl(Inline)]
    public static Lanes Dot(Lanes* a, Lanes* b, int length)
    {
        LaneBounds.Assert(a, length);
        LaneBounds.Assert(b, length);
        var sum = Lanes.Zero;
        for (int i = 0; i < length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}

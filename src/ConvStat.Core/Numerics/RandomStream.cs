using System.Runtime.CompilerServices;

namespace ConvStat.Numerics;

/// <summary>
/// Blackman and Vigna's xoshiro256++, seeded through SplitMix64. It is a struct that any pair of numbers restarts, so a
/// block of replicates can own a stream, and it gives the same numbers on every runtime.
/// </summary>
internal struct RandomStream
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong a,
        b,
        c,
        d;

    public RandomStream(long seed, long stream)
    {
        ulong key = Mix(Mix((ulong)seed + Golden) ^ (ulong)stream);
        a = Mix(key += Golden);
        b = Mix(key += Golden);
        c = Mix(key += Golden);
        d = Mix(key + Golden);
    }

    /// <summary>A hash of the numbers that is the same in every process.</summary>
    public static long Hash(IEnumerable<long> numbers) =>
        (long)numbers.Aggregate(0UL, (hash, number) => Mix(hash + Golden + (ulong)number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong sum = a + d,
            shifted = b << 17;
        ulong result = ((sum << 23) | (sum >> 41)) + a;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >> 19);
        return result;
    }

    [MethodImpl(Jit.Hot)]
    public void Skip(int numbers)
    {
        // A copy stays in registers.
        var copy = this;
        for (int i = 0; i < numbers; i++)
            copy.NextBits();
        this = copy;
    }

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}

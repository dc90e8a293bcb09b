using ConvStat.Numerics;

namespace ConvStat.Tests.Numerics;

public unsafe class LaneBoundsTests
{
#if DEBUG
    [Fact]
#else
    [Fact(Skip = "Only a debug build has the assertions.")]
#endif
    public void Leaving_a_buffer_fails_an_assertion()
    {
        var memory = new LaneMemory();
        var buffer = memory.Take(3);
        Simd.Clear(buffer, 3);
        Assert.Contains("leaves its buffer", Assert.ThrowsAny<Exception>(() => Simd.Clear(buffer + 1, 3)).Message);
        buffer[3] = default;
        Assert.Contains("overrun", Assert.ThrowsAny<Exception>(memory.Dispose).Message);
    }
}

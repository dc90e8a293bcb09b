namespace ConvStat.Tests;

/// <summary>The assertions that both test projects use.</summary>
internal static class Checks
{
    /// <summary>Checks a property on the same cases in every run.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int cases = 200)
    {
        var random = new PCG(1, 20_200_101);
        for (int i = 0; i < cases; i++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                property(value);
            }
            catch (Exception fault)
            {
                Assert.Fail($"Case {i}: {fault.Message}\n{CsCheck.Check.Print(value)}\n{fault.StackTrace}");
            }
        }
    }

    public static void Close(double expected, double actual, double relative, double absolute = 0) =>
        Assert.True(
            expected == actual
                || (
                    double.IsFinite(expected)
                    && Math.Abs(expected - actual) <= Math.Max(relative * Math.Abs(expected), absolute)
                ),
            $"Expected {expected:R}, got {actual:R}."
        );

    public static ConvStatException Fails(ErrorId id, Func<object> action)
    {
        var fault = Assert.Throws<ConvStatException>(action);
        Assert.True(id == fault.Id, $"Expected {id}, got {fault.Id}: {fault.Message}");
        return fault;
    }
}

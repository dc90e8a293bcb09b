namespace ConvStat.Simulation;

/// <summary>A rejection rate and its 95% Wilson interval. A rate of no replicates is exact.</summary>
internal readonly record struct Rate(double Value, long Replicates)
{
    private const double Z = 1.959963984540054;

    public double Lower => Math.Min(Value, Math.Max(0, End(-Z)));

    public double Upper => Math.Max(Value, Math.Min(1, End(Z)));

    /// <summary>The rate whose interval has this lower end, for a stored result that kept no count of replicates.</summary>
    public static Rate WithLower(double value, double lower) =>
        new(value, lower < value ? (long)Math.Round(Z * Z * lower * (1 - lower) / Math.Pow(value - lower, 2)) : 0);

    private double End(double z) =>
        Replicates == 0
            ? Value
            : (Value * Replicates + z * z / 2 + z * Math.Sqrt(Replicates * Value * (1 - Value) + z * z / 4))
                / (Replicates + z * z);
}

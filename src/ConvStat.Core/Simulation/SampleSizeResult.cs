namespace ConvStat;

/// <summary>Sample sizes at which a test reaches a target power.</summary>
public sealed class SampleSizeResult
{
    private readonly PowerResult reached;

    internal SampleSizeResult(PowerResult reached) => this.reached = reached;

    public string Name => reached.Name;

    public string Test => reached.Test;

    public string Method => reached.Method;

    /// <summary>The rank given to Wald or Oracle; null where it is automatic or does not apply.</summary>
    public int? Rank => reached.Rank;

    public double? P => reached.P;

    public double? Q => reached.Q;

    public double? Rho => reached.Rho;

    public ValueList<long> LeftSize => reached.LeftSize;

    /// <summary>Empty for a Fit, which does not sample the right side.</summary>
    public ValueList<long> RightSize => reached.RightSize;

    /// <summary>The simulated power at these sizes.</summary>
    public double Power => reached.RejectionRate;

    /// <summary>The lower end of the power's 95% Wilson interval.</summary>
    public double Lower => reached.Lower;

    /// <summary>The upper end of the power's 95% Wilson interval.</summary>
    public double Upper => reached.Upper;

    public double Alpha => reached.Alpha;

    /// <summary>The seed that gives these sizes again.</summary>
    public long? Seed => reached.Seed;

    public override string ToString() =>
        $"{Name}, {Test} by {Method}: {TextFormat.Percent(Power)} power at {TextFormat.List(LeftSize.Concat(RightSize).Select(n => TextFormat.Of(n)))}";
}

using ConvStat.Simulation;

namespace ConvStat;

/// <summary>How often one test, by one method, rejected in one scenario.</summary>
public sealed class PowerResult
{
    private readonly ScenarioSummary summary;
    private readonly SimulatedTest test;
    private readonly Rate rate;

    internal PowerResult(ScenarioSummary summary, SimulatedTest test, Rate rate)
    {
        this.summary = summary;
        this.test = test;
        this.rate = rate;
    }

    public string Name => summary.Name;

    /// <summary>Fit or Equality.</summary>
    public string Test => test.Test.ToString();

    /// <summary>Regularized, Wald, Pearson or Oracle.</summary>
    public string Method => test.Method.ToString();

    /// <summary>The rank given to Wald or Oracle; null where it is automatic or does not apply.</summary>
    public int? Rank => test.Rank;

    public double? P => summary.Model?.P;

    public double? Q => summary.Model?.Q;

    public double? Rho => summary.Model?.Rho;

    public ValueList<long> LeftSize => summary.LeftSize;

    public ValueList<long> RightSize => summary.RightSize;

    /// <summary>Whether the rate is one of false alarms, not of power.</summary>
    public bool NullIsTrue => summary.NullIsTrue;

    public double Alpha => summary.Alpha;

    /// <summary>The number of replicates; 0 where every outcome was summed instead.</summary>
    public long Replicates => rate.Replicates;

    public double RejectionRate => rate.Value;

    /// <summary>The lower end of the rate's 95% Wilson interval.</summary>
    public double Lower => rate.Lower;

    /// <summary>The upper end of the rate's 95% Wilson interval.</summary>
    public double Upper => rate.Upper;

    /// <summary>The seed that gives these numbers again; null where nothing was drawn.</summary>
    public long? Seed => summary.Seed;

    public override string ToString() => $"{Name}, {Test} by {Method}: {TextFormat.Percent(RejectionRate)} rejected";
}

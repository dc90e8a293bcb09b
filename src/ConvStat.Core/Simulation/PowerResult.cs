using ConvStat.Simulation;

namespace ConvStat;

/// <summary>How often one test, by one method, rejected in one scenario.</summary>
public sealed class PowerResult
{
    private readonly Setting setting;
    private readonly Question question;
    private readonly Rate rate;

    internal PowerResult(Setting setting, Question question, Rate rate)
    {
        this.setting = setting;
        this.question = question;
        this.rate = rate;
    }

    public string Name => setting.Name;

    /// <summary>Fit or Equality.</summary>
    public string Test => question.Test.ToString();

    /// <summary>Regularized, Wald, Pearson or Oracle.</summary>
    public string Method => question.Method.ToString();

    /// <summary>The rank given to Wald or Oracle; null where it is automatic or does not apply.</summary>
    public int? Rank => question.Rank;

    public double? P => setting.Model?.P;

    public double? Q => setting.Model?.Q;

    public double? Rho => setting.Model?.Rho;

    public ValueList<long> LeftSize => setting.LeftSize;

    public ValueList<long> RightSize => setting.RightSize;

    /// <summary>Whether the rate is one of false alarms, not of power.</summary>
    public bool NullIsTrue => setting.NullIsTrue;

    public double Alpha => setting.Alpha;

    /// <summary>The number of replicates; 0 where every outcome was summed instead.</summary>
    public long Replicates => rate.Replicates;

    public double RejectionRate => rate.Value;

    /// <summary>The lower end of the rate's 95% Wilson interval.</summary>
    public double Lower => rate.Lower;

    /// <summary>The upper end of the rate's 95% Wilson interval.</summary>
    public double Upper => rate.Upper;

    /// <summary>The seed that gives these numbers again; null where nothing was drawn.</summary>
    public long? Seed => setting.Seed;

    public override string ToString() => $"{Name}, {Test} by {Method}: {Words.Percent(RejectionRate)} rejected";
}

namespace ConvStat.Hypotheses;

/// <summary>Two sides with no term above a ceiling, which is where their <see cref="FarOutliers"/> begin.</summary>
internal sealed class CappedSides(Roles whole, decimal ceiling)
{
    public decimal Ceiling => ceiling;

    public Roles Roles { get; } = new(whole.Left.WithTermsAtMost(ceiling), whole.Right.WithTermsAtMost(ceiling));
}

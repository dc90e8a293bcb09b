using ConvStat.Samples;

namespace ConvStat.Hypotheses;

/// <summary>
/// Which side a test is about. The subject is the side with fewer variables, such as a total beside its stages. It is
/// the left on a tie, in a Fit and against a baseline. The other side is the reference.
/// </summary>
internal sealed record Roles(SideModel Left, SideModel Right)
{
    /// <summary>Whether the reference is the stages of the subject.</summary>
    public bool HasStages { get; } =
        Right.Samples.Count > 0 && !Right.IsBaseline && (Left.IsStages || Parts(Left) != Parts(Right));

    public bool SubjectIsLeft => !HasStages || (!Left.IsStages && Parts(Left) < Parts(Right));

    /// <summary>The unit of the data, where it is known.</summary>
    public string? Unit => Left.Unit ?? Right.Unit;

    /// <summary>The variables of both sides, the left first.</summary>
    public IEnumerable<Variable> Variables => Left.Variables.Concat(Right.Variables);

    public SideModel Subject => SubjectIsLeft ? Left : Right;

    public SideModel Reference => SubjectIsLeft ? Right : Left;

    /// <summary>Turns the left less the right into the subject less the reference, and back.</summary>
    public int Sign => SubjectIsLeft ? 1 : -1;

    /// <summary>Two sides in one unit.</summary>
    public static Roles Of(SideModel left, SideModel right) =>
        new(left.In(TimeUnits.Finest([left.Unit, right.Unit])), right.In(TimeUnits.Finest([left.Unit, right.Unit])));

    public Roles WithTermsAtMost(decimal ceiling) => new(Left.WithTermsAtMost(ceiling), Right.WithTermsAtMost(ceiling));

    public (T Subject, T Reference) Order<T>(T left, T right) => SubjectIsLeft ? (left, right) : (right, left);

    /// <summary>Of two sides with as many variables, one that is more than a sum counts as having more.</summary>
    public static double Parts(int variables, bool isSum) => variables + (isSum ? 0 : 0.5);

    private static double Parts(SideModel side) => Parts(side.Variables.Count, side.Tree is null);
}

using System.Text.RegularExpressions;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Samples;

namespace ConvStat.Check.Judging;

/// <summary>What a check asks of each group.</summary>
/// <param name="Options">With neither an allowance nor a tolerance, the check chooses an allowance from the data.</param>
internal sealed record CheckSettings(string Total, string[]? Stages, TestOptions Options)
{
    private const decimal UsualShare = 0.1m;

    /// <summary>A baseline that is still growing has not met every weekday, so only a change beyond a doubling counts.</summary>
    private const decimal GrossShare = 1;

    /// <summary>The variable that is 1 for a request that failed, if there is one.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether a group without a baseline is an error, and gets one only by <see cref="Accept"/>.</summary>
    public bool RequiresBaseline { get; init; }

    /// <summary>The groups whose data become their baseline, with wildcards.</summary>
    public IReadOnlyList<string> Accept { get; init; } = [];

    /// <summary>The groups to leave out, with wildcards.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Whether a pattern of <see cref="Accept"/> or <see cref="Exclude"/> matches a label.</summary>
    public Func<string, string, bool> Matches { get; init; } = Names.Same;

    /// <summary>The milliseconds that a baseline must span before it stops taking in new data.</summary>
    public long Learn { get; init; }

    /// <summary>The way in which a change is for the worse.</summary>
    public Direction Worse { get; init; } = Direction.Higher;

    /// <summary>Whether an inconclusive result counts as not tested.</summary>
    public bool Strict { get; init; }

    public bool Accepts(string? label) => Accept.Any(pattern => Matches(pattern, label ?? ""));

    /// <summary>Whether -Accept names a group, and does not merely match it with a wildcard.</summary>
    public bool NamesExactly(string? label) =>
        Accept.Any(pattern => Names.Same(pattern, label) || Names.Same(Regex.Replace(pattern, "`(.)", "$1"), label));

    public bool Excludes(string? label) => Exclude.Any(pattern => Matches(pattern, label ?? ""));

    /// <summary>A check is for latencies, unless its direction or its unit says otherwise.</summary>
    public bool AreTimes(string? unit) =>
        unit is null ? Worse == Direction.Higher : TimeUnits.InMilliseconds(unit) is not null;

    /// <summary>By default a total may be 10% worse than its baseline. Rounding is the same in both, and needs no allowance.</summary>
    public TestOptions AgainstBaseline(Roles roles, bool isLearning)
    {
        var within = Options.Within?.In(roles.Unit)
            ?? new(0, UsualShare)
            {
                PercentileStep = RoundingError.Step([.. roles.Left.Variables, .. roles.Right.Variables]),
            };
        var options = Options with { AreTimes = AreTimes(roles.Unit) };
        return isLearning
                ? options with
                {
                    Within = within with
                    {
                        Share = Math.Max(within.Share, Worse == Direction.Higher ? GrossShare : GrossShare / 2),
                    },
                    Tolerance = null,
                    Direction = Worse,
                }
            : Options.Tolerance is null ? options with { Within = within, Direction = Worse }
            : options;
    }

    /// <summary>By default a total may lie 10% from its stages, and as much again as rounding can cause.</summary>
    public TestOptions AgainstStages(Roles roles) =>
        Options with
        {
            AreTimes = AreTimes(roles.Unit),
            Correlated = Options.Tolerance is null && roles is { Left.Tree: null, Right.Tree: null },
            Within = Options.Tolerance is null ? Options.Within ?? new(RoundingError.Of(roles).Most, UsualShare) : null,
        };
}

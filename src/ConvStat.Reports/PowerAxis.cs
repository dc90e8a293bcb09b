namespace ConvStat.Reports;

/// <summary>One thing that power results can vary by, as the horizontal axis. Whatever else varies makes the panels.</summary>
/// <param name="Panel">The title of a result's panel.</param>
internal sealed record PowerAxis(
    string Title,
    Func<PowerResult, double?> Position,
    Func<PowerResult, string> Panel,
    bool IsSize = false
)
{
    private static readonly PowerAxis[] All =
    [
        new("Correlation rho", r => r.Rho, r => Join(r, Named("p", r.P), Named("q", r.Q), Sizes(r))),
        new("Probability p", r => r.P, r => Join(r, Named("q", r.Q), Named("rho", r.Rho), Sizes(r))),
        new("Probability q", r => r.Q, r => Join(r, Named("p", r.P), Named("rho", r.Rho), Sizes(r))),
        new("Smallest sample size", r => AllSizes(r).Min(), r => Join(r, Model(r), Ratios(r)), true),
        new(
            "Smallest left sample size",
            r => r.LeftSize.Min(),
            r => Join(r, Model(r), r.RightSize.Count > 0 ? $"right sizes {r.RightSize}" : null),
            true
        ),
        new(
            "Smallest right sample size",
            r => r.RightSize.Count > 0 ? r.RightSize.Min() : null,
            r => Join(r, Model(r), $"left sizes {r.LeftSize}"),
            true
        ),
    ];

    /// <summary>It would join any sizes into one curve, even unlike ones, so it serves only where nothing else does.</summary>
    private static readonly PowerAxis Total = new(
        "Total of the sample sizes",
        r => AllSizes(r).Sum(),
        r => Join(r, Model(r)),
        true
    );

    /// <summary>The axis that makes the longest curves, or null if none makes any.</summary>
    public static PowerAxis? Choose(IReadOnlyList<PowerResult> results) => Best(All, results) ?? Best([Total], results);

    private static PowerAxis? Best(PowerAxis[] axes, IReadOnlyList<PowerResult> results) =>
        axes.Where(axis => results.All(result => axis.Position(result) is not null))
            .Select(axis =>
                (Axis: axis, Curves: results.GroupBy(result => (axis.Panel(result), Series(result))).ToList())
            )
            .Where(trial =>
                trial.Curves.Count < results.Count
                && trial.Curves.TrueForAll(curve =>
                    curve.Select(trial.Axis.Position).Distinct().Count() == curve.Count()
                )
            )
            .OrderBy(trial => trial.Curves.Count)
            .Select(trial => trial.Axis)
            .FirstOrDefault();

    public static string Series(PowerResult result) =>
        result.Rank is { } rank ? $"{result.Method}, rank {TextFormat.Of(rank)}" : result.Method;

    /// <summary>Everything that tells one scenario from another.</summary>
    public static string Scenario(PowerResult result) =>
        string.Join("; ", new[] { result.Name, Model(result), Sizes(result) }.OfType<string>());

    /// <summary>What every panel is split by.</summary>
    public static string Join(PowerResult result, params string?[] parts) =>
        string.Join(
            ", ",
            parts
                .Prepend(result.Test)
                .Append(result.Alpha == 0.05 ? null : Named("alpha", result.Alpha))
                .OfType<string>()
        );

    private static IEnumerable<long> AllSizes(PowerResult result) => result.LeftSize.Concat(result.RightSize);

    private static string? Named(string name, double? value) =>
        value is null ? null : $"{name} = {TextFormat.Number(value.Value, 10)}";

    private static string? Model(PowerResult r) =>
        r.P is null ? null : $"{Named("p", r.P)}, {Named("q", r.Q)}, {Named("rho", r.Rho)}";

    private static string Sizes(PowerResult result) =>
        $"sizes {string.Join("/", AllSizes(result).Select(size => TextFormat.Of(size)))}";

    private static string Ratios(PowerResult result) =>
        $"sizes in the ratio {string.Join(":", AllSizes(result).Select(size => TextFormat.Number((double)size / AllSizes(result).Min(), 3)))}";
}

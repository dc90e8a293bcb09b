using ConvStat.Hypotheses;

namespace ConvStat.Data.Datasets;

/// <summary>The sides of one test. They are bound only when asked for, so that one group's fault stays its own.</summary>
internal sealed record GroupSides(string? Group, Func<SideModel[]> Bind)
{
    public const string Ungrouped = "Ungrouped samples";

    /// <summary>The variable, where a group has a test for each.</summary>
    public string? Variable { get; init; }

    /// <summary>What to call it where it fails; null for the one test of ungrouped data.</summary>
    public string? Name =>
        Group is null ? Variable
        : Variable is null ? Group
        : $"{Group}: {Variable}";

    /// <param name="parts">The side as the user wrote it, or null for the sum of all variables.</param>
    /// <param name="advice">What to try if a variable is not among the known ones.</param>
    public static Formula Parse(IReadOnlyList<string>? parts, IReadOnlyList<string> known, string? advice = null)
    {
        try
        {
            var formula = parts is null ? Formula.SumOf(known) : FormulaParser.Parse(parts, known);
            Limits.CheckVariables(formula.Terms.Count);
            Formula.CheckDistinct([formula]);
            return formula;
        }
        catch (ConvStatException fault) when (fault.Id == ErrorId.UnknownVariable)
        {
            throw fault.With(advice);
        }
    }

    /// <summary>Sides picked by name, for each group.</summary>
    public static List<GroupSides> Of(Dataset data, IEnumerable<string[]?> sides)
    {
        Formula[] formulas = [.. sides.Select(parts => Parse(parts, data.VariableNames, data.Advice))];
        Formula.CheckDistinct(formulas);
        return data.Groups.ConvertAll(group => new GroupSides(group.Label, () => group.Bind(formulas)));
    }

    /// <summary>Sides given directly. An expression, if there is one, picks among its own side's samples.</summary>
    public static GroupSides Of(IReadOnlyList<(List<DiscreteSample> Samples, string[]? Parts)> sides)
    {
        var groups = sides.SelectMany(side => side.Samples).Select(sample => sample.Group).Distinct().ToList();
        return new(groups.Count == 1 ? groups[0] : null, () =>
            [.. sides.Select(side => Bind(side.Samples, side.Parts))]
        );

        static SideModel Bind(List<DiscreteSample> samples, string[]? parts)
        {
            if (parts is null)
                return SideModel.Of(samples);
            string[] names = [.. samples.Select(sample => sample.Name)];
            Formula.CheckDistinct([Formula.SumOf(names)]);
            var formula = Parse(parts, names);
            return formula.Bind([.. formula.VariableNames.Select(name => samples[Names.IndexOf(names, name)])]);
        }
    }
}

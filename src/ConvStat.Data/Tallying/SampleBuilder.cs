using System.Text.RegularExpressions;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.Samples;

namespace ConvStat.Data.Tallying;

/// <summary>Turns a finished tally into samples. Only now is it known which columns are numeric, and how they write numbers.</summary>
internal sealed class SampleBuilder(RowTally tally, RowOptions options, Func<long, string> place)
{
    private const int ManyEntries = 2000;

    /// <summary>What Import-Csv, pandas and readr call a column that has no heading.</summary>
    private static readonly Regex MadeUpName = new(@"\A(H[0-9]+|Unnamed: [0-9]+|\.\.\.[0-9]+)\z");

    private readonly Dictionary<VariableInfo, (bool DecimalComma, FieldLocation? Doubt)> marks = [];
    private readonly bool groupsAreHosts =
        options.GroupBy is [var column]
        && Regex.IsMatch(column, "host|server|computer|machine", RegexOptions.IgnoreCase);
    private readonly Dictionary<VariableInfo, SentinelWatch> sentinels = [];
    private readonly Dictionary<VariableTally, SortedTally<decimal>> sortedAhead = [];

    /// <param name="semicolons">The source is delimited by semicolons, as files with decimal commas are.</param>
    public void AddTo(Dataset data, bool semicolons)
    {
        data.NextPlace = tally.NextPlace;
        data.Warnings.AddRange(new[] { tally.Counts.Warning, tally.Zones.Warning }.OfType<string>());
        if (tally.Rows == 0)
            return;
        tally.Counts.Check(tally.Variables);
        data.Warnings.AddRange(tally.Computed.Finish(semicolons));
        var variables = ChooseVariables(data);
        SettleMarks(variables, data, semicolons);
        data.Offer(
            options.Wanted is null || options.RequiresWanted
                ? variables.Select(variable => variable.Name)
                : tally.Offered
        );
        SortAll();
        foreach (var group in variables.Count == 0 ? [] : tally.Groups)
        {
            // A long row has only its own variable, and a wide one is missing any that it lacks.
            var own = options.NameProperty is null
                ? variables.ConvertAll(variable => group.Find(variable) ?? group.Create(variable, watchesBursts: false))
                : [.. group.Variables.Where(counts => marks.ContainsKey(counts.Variable))];
            var sound = new List<VariableTally>();
            foreach (var counts in own)
            {
                if (Fault(counts) is { } fault)
                    data.AddFault(group.Label, counts.Variable.Name, fault);
                else
                    sound.Add(counts);
            }
            if (sound.Count < own.Count || !IsStray(group, sound))
                AddSamples(data, group, sound);
        }
        data.Warnings.AddRange(sentinels.SelectMany(each => each.Value.Warnings(each.Key.Name)));
    }

    /// <summary>Putting many blocks in order takes a fifth of a large import, so it is done on all cores.</summary>
    private void SortAll()
    {
        var large = tally
            .Groups.SelectMany(group => group.Variables)
            .Where(counts =>
                !options.Joint
                && counts.Counts.Entries >= ManyEntries
                && marks.ContainsKey(counts.Variable)
                && Fault(counts) is null
            )
            .ToList();
        foreach (
            var (counts, sorted, _) in GroupWork
                .Run(large, (each, _) => Sorted(each), JobControl.None)
                .Where(each => each.Fault is null)
        )
            sortedAhead[counts] = sorted!;
    }

    private SortedTally<decimal> Sorted(VariableTally counts) =>
        counts.Counts.Sorted(DiscreteSample.Order, code =>
            (true, counts.Variable.Decode(code, marks[counts.Variable].DecimalComma))
        );

    /// <summary>Blank rows make a group that has neither a label nor an observation.</summary>
    private static bool IsStray(GroupTally group, List<VariableTally> variables) =>
        group.Label is not null
        && group.Label.Replace(GroupLabels.Blank, "").Trim(',', ' ').Length == 0
        && variables.TrueForAll(counts => counts.Counts.Entries == 0);

    private List<VariableInfo> ChooseVariables(Dataset data)
    {
        var candidates = tally.Variables;
        if (options.RequiresWanted)
        {
            var byName = candidates.ToDictionary(variable => variable.Name, Names.Comparer);
            candidates = [.. options.Resolve(tally.Offered).Select(name => byName[name])];
        }
        if (options.ValueProperty is not null || (options.Wanted is not null && !options.RequiresWanted))
            return candidates;

        // Beside arrays, an empty one is a variable that was never filled, and a test must refuse it. In a table it is a spare column.
        var leftOut = candidates.FindAll(variable =>
            (
                variable.Numbers < variable.Texts + (options.Wanted is null ? variable.Dashes : 0)
                || (variable.Numbers == 0 && !tally.HasArrays)
            )
            && !options.Shared.Numeric.Contains(variable.Name)
            && Names.IndexOf(options.Wanted ?? [], variable.Name) < 0
            && !options.IsComputed(variable.Name)
        );
        data.TextColumns.UnionWith(
            leftOut.Where(variable => variable.FirstText is not null).Select(variable => variable.Name)
        );
        foreach (var variable in leftOut.Where(variable => variable.Numbers > 0))
            data.Warnings.Add(
                variable.Numbers >= variable.Texts
                    ? $"'{variable.Name}' was left out because most of its fields are '-'. Name it, as with -Property, and those count as missing."
                    : $"'{variable.Name}' was left out because it is mostly text, such as {TextFormat.Quote(variable.FirstText!.Text)} in {place(variable.FirstText.Row)}."
            );
        if (
            TextFormat.List(leftOut.Where(variable => variable.FirstText is null).Select(variable => variable.Name)) is
            { Length: > 0 } blank
        )
            data.Warnings.Add($"These columns have no values and were left out: {blank}.");

        List<VariableInfo> chosen = [.. candidates.Except(leftOut)];
        var madeUp = chosen.FindAll(variable => MadeUpName.IsMatch(variable.Name));
        if (options.Wanted is null && madeUp is [var only] && tally.Offered.Count(MadeUpName.IsMatch) == 1)
            data.Warnings.Add(
                $"'{only.Name}' counts as a variable, but that is the name given to a column without a heading, such as row numbers. Name the variables that you mean."
            );
        return chosen;
    }

    private void SettleMarks(List<VariableInfo> variables, Dataset data, bool semicolons)
    {
        bool commaNearby =
            variables.Exists(each => each.ShowsComma) || (semicolons && !variables.Exists(each => each.ShowsPoint));
        foreach (var condition in options.Conditions)
        {
            if (condition.Marks.DoubtOfPoint(options.Culture, commaNearby) is { } doubt)
                throw condition.Marks.Ambiguous(doubt, _ => $"a row that {TextFormat.Quote(condition.Text)} tests");
            if (
                condition.NeedsUnit
                && TimeUnits.InMilliseconds(
                    variables.Find(each => Names.Same(each.Name, condition.Column)) is { } same
                        ? UnitOf(same, null)
                        : options.UnitOf(condition.Column)
                )
                    is null
            )
                data.Warnings.Add(
                    UnitWarning(condition.Column, TextFormat.Quote(condition.Text), options.UnitOf(condition.Column))
                );
        }

        foreach (var variable in variables)
        {
            marks[variable] = variable.DecimalMark(
                options.Culture,
                commaNearby || options.Shared.DecimalCommas.Contains(variable.Name)
            );
            WarnOfRounding(data, variable);
            data.Shown.Numeric.Add(variable.Name);
            if (variable.ShowsComma)
                data.Shown.DecimalCommas.Add(variable.Name);
            else if (variable.HasDoubtfulPoint && !variable.ShowsPoint && options.Culture is null)
                data.AssumedPoints.Add(variable.Name);
            if (variable.Durations > 0 && variable.Durations + variable.PlainZeros < variable.Numbers)
                data.Warnings.Add(
                    $"'{variable.Name}' has both durations and plain numbers. The durations count in milliseconds, so check that the numbers do too."
                );
        }
    }

    private ConvStatException? Fault(VariableTally counts) =>
        counts.FirstText is { } text
            ? new(
                ErrorId.InvalidValue,
                $"'{counts.Variable.Name}' is {TextFormat.Quote(text.Text)} in {place(text.Row)}{(text.Item > 0 ? $", item {TextFormat.Of(text.Item)}" : "")}. "
                    + Remedy(text, counts.Variable.Name)
            )
            : counts.TooManyValues
                ?? (marks[counts.Variable].Doubt is { } doubt ? counts.Variable.Ambiguous(doubt, place) : null);

    /// <summary>What to do about a field that is no number.</summary>
    private static string Remedy(FieldLocation field, string variable)
    {
        if (DurationText.Read(field.Text.AsSpan()).IsNumber)
            return "A duration is read only where its column is named, as with -Property.";
        if (field.Item > 0 && Regex.IsMatch(field.Text, @"[0-9][,; ]+[-0-9]|\ASystem\."))
            return "It holds lists inside a list. Pick the observations out of them first, and pipe those in.";
        if (RangeText.Resembles(field.Text))
            return "A range is read only in a frequency table, whose counts -CountProperty names. Write it like 5+, 1-2 or <10, with no unit or thousands separator.";
        if (field.Text == "{...}")
            return $"Name a property inside it, as in {variable}.name.";
        const string Correct = "A value is a number of up to 28 digits, or a duration. Correct it.";
        int numbers = Regex.Split(field.Text, "[0-9]+(?:[.,][0-9]+)*").Length - 1;
        return numbers switch
        {
            0 =>
                "A value is a number of up to 28 digits, a duration, true, false, yes or no. Correct it, or if it means a missing value, name it with -MissingValue.",
            1 => $"{Correct} Where every value has the same text around its number, -Pattern can pick that out.",
            _ => Correct,
        };
    }

    private void AddSamples(Dataset data, GroupTally group, List<VariableTally> variables)
    {
        var target = data.GroupOf(group.Label);
        foreach (var counts in variables.Where(counts => counts.Bursts is not null))
            target.SetBursts(counts.Variable.Name, counts.Bursts!, counts.Counts.Totals().Distinct);
        if (options.NameProperty is null)
            target.WideRows = group.Weight;
        if (options.Joint && variables.Count > 0)
            target.Add(Joint(group, variables.ConvertAll(counts => counts.Variable)));
        foreach (var counts in options.Joint ? [] : variables)
        {
            var variable = counts.Variable;
            bool decimalComma = marks[variable].DecimalComma;
            string[] correlated = options.NameProperty is null
                ? [.. group.Correlations.CorrelatedWith(variable.Index).Select(index => tally.Variables[index].Name)]
                : [];
            var sorted = sortedAhead.TryGetValue(counts, out var ahead) ? ahead : Sorted(counts);
            (sorted, var buckets) = counts.Ranges?.Resolve(
                sorted,
                counts.Ranges.Edges.Select(code => variable.Decode(code, decimalComma)),
                group.Label
            )
                ?? (sorted, null);
            if (buckets is not null && options.RoundTo is not null)
                throw new ConvStatException(
                    ErrorId.RangesNotSupported,
                    $"'{variable.Name}' is known only as ranges, so it has no single values to round. Leave -RoundTo out."
                );
            Watch(variable, sorted.Entries);
            target.Add(
                new DiscreteSample(
                    variable.Name,
                    group.Label,
                    sorted,
                    counts.Missing + (options.NameProperty is null ? group.Weight - counts.Present : 0),
                    new()
                    {
                        CorrelatedWith = correlated,
                        Unit = UnitOf(variable, sorted),
                        Buckets = buckets,
                        GroupIsHost = groupsAreHosts,
                        ClusterLabels = options.Clusters.LabelsOf(sorted.Blocks),
                    }
                )
            );
        }
    }

    /// <summary>A format that logs seconds writes fractions. Whole numbers under the same name come from another program.</summary>
    private string? UnitOf(VariableInfo variable, SortedTally<decimal>? counts) =>
        options.IsFlag(variable.Name) ? null
        : variable.Durations > 0 || tally.Computed.IsInMilliseconds(options.NameProperty is null ? variable.Name : null)
            ? TimeUnits.Milliseconds
        : options.UnitOfVariable(variable.Name) is var unit
        && (
            unit != "s"
            || options.Unit is not null
            || variable.ShowsPoint
            || variable.HasDoubtfulPoint
            || variable.HasFractions
            || counts?.Values.Any(value => value % 1 != 0) == true
        )
            ? unit
        : null;

    private static string UnitWarning(string column, string where, string? assumed) =>
        $"'{column}' has no known unit of time, so for the duration in {where} its numbers count as {(assumed == "s" ? "seconds" : "milliseconds")}. Give its unit with -Unit, as in -Unit s.";

    private void WarnOfRounding(Dataset data, VariableInfo variable)
    {
        if (!variable.Step.IsNumber)
            return;
        if (options.RoundsToDuration && TimeUnits.InMilliseconds(UnitOf(variable, null)) is null)
            data.Warnings.Add(UnitWarning(variable.Name, "-RoundTo", options.UnitOfVariable(variable.Name)));
        if (
            variable.Unrounded is var (least, greatest)
            && least < greatest
            && Math.Floor(least / variable.Step.Approximate + 0.5)
                == Math.Floor(greatest / variable.Step.Approximate + 0.5)
        )
            data.Warnings.Add(Recoding.LeavesOneValue(variable.Name));
    }

    /// <param name="entries">In increasing order.</param>
    private void Watch(VariableInfo variable, IEnumerable<(decimal Value, long Count)> entries)
    {
        if (entries.FirstOrDefault().Value >= 0 || options.IsComputed(variable.Name))
            return;
        var watch = sentinels.TryGetValue(variable, out var known) ? known : sentinels[variable] = new();
        foreach (var (value, count) in entries)
            watch.Add(value, count);
    }

    private JointSample Joint(GroupTally group, List<VariableInfo> variables)
    {
        decimal[]?[] tuples = [.. group.Tuples.Select(Decode)];
        var sorted = group.TupleCounts.Sorted(JointSample.Order, code => (tuples[code] is not null, tuples[code]!));
        for (int i = 0; i < variables.Count; i++)
            Watch(
                variables[i],
                sorted.Entries.Select(entry => (entry.Value[i], entry.Count)).OrderBy(entry => entry.Item1)
            );
        return new(
            variables.Select(variable => variable.Name),
            group.Label,
            sorted,
            group.Weight - sorted.Size,
            new()
            {
                Unit = variables.Select(variable => UnitOf(variable, null)).Distinct().ToList() is [var shared]
                    ? shared
                    : null,
            }
        );

        decimal[]? Decode(long[] codes) =>
            variables.TrueForAll(variable =>
                variable.Index < codes.Length && codes[variable.Index] != GroupTally.NoValue
            )
                ?
                [
                    .. variables.Select(variable =>
                        variable.Decode(codes[variable.Index], marks[variable].DecimalComma)
                    ),
                ]
                : null;
    }
}

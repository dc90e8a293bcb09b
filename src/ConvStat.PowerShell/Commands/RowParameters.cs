using System.Text.RegularExpressions;
using ConvStat.Check.State;
using ConvStat.Data.Datasets;
using ConvStat.Data.Rows;
using ConvStat.Data.Values;
using ConvStat.PowerShell.Binding;

namespace ConvStat.PowerShell.Commands;

/// <summary>Checks the parameters that say how rows are read.</summary>
internal static class RowParameters
{
    /// <param name="properties">The variables that must exist and are the only ones tallied, if any were named.</param>
    public static RowOptions Read(RowCmdlet given, bool joint, string[]? properties = null)
    {
        if (given.NameProperty is not null && given.ValueProperty is null && properties is not [_])
            throw ErrorRecords.InvalidParameter(
                "-NameProperty needs -ValueProperty, which names the column that holds the observations."
            );
        if (given.NameProperty is not null && joint)
            throw DataGroup.NeedsTuples();
        if (
            new[] { given.TimeProperty is not null, given.InOrder.IsPresent, given.ClusterBy is not null }.Count(
                isGiven => isGiven
            ) > 1
        )
            throw ErrorRecords.InvalidParameter(
                "-TimeProperty, -InOrder and -ClusterBy each say which rows may be alike. Give only one of them."
            );
        if ((given.Period ?? (given.Where is null ? given.TimeZone : null)) is not null && given.TimeProperty is null)
            throw ErrorRecords.InvalidParameter(
                $"-{(given.Period is null ? nameof(given.TimeZone) : nameof(given.Period))} needs -TimeProperty, which names the column that dates each row."
            );

        if (
            given.Buckets is null
                ? given.CountProperty is not null
                    && (properties ?? []).Append(given.ValueProperty).Contains("le", Names.Comparer)
                : given.CountProperty is null || joint
        )
            throw ErrorRecords.InvalidParameter(
                given.Buckets is null
                    ? "A column called 'le' holds the upper edges of buckets, and not values. Give -Buckets Cumulative if each count includes the lower ones, as in Prometheus, and otherwise -Buckets UpperEdge."
                    : "-Buckets is for a frequency table of one variable at a time. Give -CountProperty with the column of counts, and leave -Joint out."
            );
        if (
            Names.Same(given.Buckets, nameof(EdgeKind.Cumulative))
                && (given.TimeProperty ?? given.ClusterBy) is not null
            || given.Buckets is not null && given.InOrder
        )
            throw ErrorRecords.InvalidParameter(
                "Cumulative counts cannot be split into blocks, and the rows of a table of buckets have no order. Give each bucket's own count with -Buckets UpperEdge, or leave -TimeProperty, -ClusterBy and -InOrder out."
            );
        // With -NameProperty alone, the one name that was given is that of the values, as for a histogram.
        string[]? wanted = given.NameProperty is not null && given.ValueProperty is null ? null : properties;
        var context = new ConditionContext(given.Culture, PeriodArguments.Zone(given.TimeZone), given.Token);
        var options = new RowOptions
        {
            NameProperty = Clean(given.NameProperty),
            ValueProperty = Clean(given.ValueProperty ?? (given.NameProperty is null ? null : properties![0])),
            CountProperty = Clean(given.CountProperty),
            GroupBy = [.. (given.GroupBy ?? []).Select(Names.Clean)],
            TimeProperty = Clean(given.TimeProperty),
            TimeZone = context.Zone,
            Period = given.Period is null ? null : Arguments.Choices<Period>([given.Period])[0],
            InOrder = given.InOrder,
            Buckets = given.Buckets is null ? null : Arguments.Choices<EdgeKind>([given.Buckets])[0],
            ClusterBy = Clean(given.ClusterBy),
            Missing = new(DurationLiterals.Restore(given.MissingValue, given.MyInvocation)),
            Zero = new(DurationLiterals.Restore(given.ZeroValue, given.MyInvocation)),
            RoundTo = Arguments.Positive(
                given.MyInvocation.BoundParameters.ContainsKey(nameof(given.RoundTo)) ? given.RoundTo : null,
                nameof(given.RoundTo)
            ),
            RoundsToDuration = given.RoundsToDuration,
            Where = [.. (given.Where ?? []).Select(text => new RowCondition(text, context))],
            Window = given.Since is null && given.Until is null ? null : ReadWindow(given),
            Unit = Clean(given.Unit),
            Culture = given.Culture,
            Joint = joint,
            Wanted = wanted?.Select(Names.Clean).ToList(),
            RequiresWanted = wanted is not null,
            Computed =
            [
                .. (given.NameProperty is null ? properties ?? [] : [])
                    .Append(given.ValueProperty)
                    .OfType<string>()
                    .Select(Names.Clean)
                    .Select(text => ComputedColumn.Parse(text, context))
                    .OfType<ComputedColumn>(),
            ],
        };
        CheckNames(options.Mentioned);
        if (
            options
                .Computed.Select(column => column.Name)
                .Concat(options.Wanted ?? [])
                .GroupBy(name => name, Names.Comparer)
                .FirstOrDefault(same =>
                    same.Count() > 1 && options.IsComputed(same.Key) && given.ValueProperty is null
                ) is
            { } clash
        )
            throw ErrorRecords.InvalidParameter(
                $"Two columns of -Property would be called {TextFormat.Quote(clash.Key)}. Give the computed one another name."
            );
        if (
            options.Required.GroupBy(name => name, Names.Comparer).FirstOrDefault(same => same.Count() > 1) is { } twice
        )
            throw ErrorRecords.InvalidParameter(
                $"The column {TextFormat.Quote(twice.Key)} is named twice. Give each column one role."
            );
        return options;

        static string? Clean(string? name) => name is null ? null : Names.Clean(name);
    }

    private static TimeWindow ReadWindow(RowCmdlet given)
    {
        if (given.TimeProperty is null)
            throw ErrorRecords.InvalidParameter(
                "-Since and -Until need -TimeProperty, which names the column that dates each row."
            );
        object?[] ends = DurationLiterals.Restore([given.Since, given.Until], given.MyInvocation);
        var zone = PeriodArguments.Zone(given.TimeZone);
        var window = new TimeWindow(
            Until: ends[1] is null
                ? long.MaxValue
                : PeriodArguments.Moment(ends[1], given.Culture, zone)
                    ?? throw Invalid(nameof(given.Until), ends[1], "")
        );
        if (ends[0] is null)
            return window;
        if (PeriodArguments.Moment(ends[0], given.Culture, zone) is { } since)
            return since < window.Until
                ? window with
                {
                    Since = since,
                }
                : throw ErrorRecords.InvalidParameter(
                    "-Since is not before -Until, so no row could be kept. Swap them."
                );

        // A check's folder does not exist before its first run. A word that is no folder yet may also be a mistyped date.
        string text = (ends[0] as DirectoryInfo)?.FullName ?? ends[0] as string ?? "";
        string? folder =
            text.Length == 0 || Regex.IsMatch(text, @"\A[0-9/.: -]+\z") ? null : Paths.Literal(given, text);
        return
            folder is not null
            && (
                Directory.Exists(folder)
                || (
                    !File.Exists(folder)
                    && text.IndexOfAny(['/', '\\']) >= 0
                    && !Regex.IsMatch(text, @"\A([0-9]|\w+/[0-9]+/[0-9]+)")
                )
            )
            ? window with
            {
                Seen = CheckFolder.Seen(folder),
            }
            : throw Invalid(nameof(given.Since), ends[0], ", or the folder of a check");

        static ConvStatException Invalid(string parameter, object? argument, string more) =>
            ErrorRecords.InvalidParameter(
                $"-{parameter} is {TextFormat.Quote(ObjectValues.Label(argument))}. Give a date such as 2026-03-09, or a time back from now such as 7d or 12h{more}."
            );
    }

    /// <summary>Refuses a parameter that names a column, beside one that gives the data without any.</summary>
    public static void CheckNoColumns(RowCmdlet given, string source, params string[] alsoRefused)
    {
        string[] forRows =
        [
            nameof(given.NameProperty),
            nameof(given.ValueProperty),
            nameof(given.CountProperty),
            nameof(given.GroupBy),
            nameof(given.TimeProperty),
            nameof(given.TimeZone),
            nameof(given.Period),
            nameof(given.ClusterBy),
            nameof(given.Buckets),
            nameof(given.Where),
            nameof(given.Since),
            nameof(given.Until),
            .. alsoRefused,
        ];
        if (Array.Find(forRows, given.MyInvocation.BoundParameters.ContainsKey) is { } name)
            throw ErrorRecords.InvalidParameter(
                $"-{name} applies to rows, and -{source} holds none. Pipe the rows in, or leave -{name} out."
            );
    }

    /// <summary>A script block or a calculated property reaches a parameter of names as its text.</summary>
    public static void CheckNames(IEnumerable<string> names)
    {
        if (
            names.FirstOrDefault(name =>
                Regex.IsMatch(
                    name,
                    @"\$(_|PSItem)\b|\ASystem\.Collections\.(Hashtable|Specialized\.OrderedDictionary)\z",
                    RegexOptions.IgnoreCase
                )
            ) is
            { } code
        )
            throw ErrorRecords.InvalidParameter(
                $"{TextFormat.Quote(code)} is a script block or a calculated property, and a column is given by its name. Write a sum of columns as -Property 'Rest = Total - Dns', or compute the column with Select-Object and pipe the rows in."
            );
    }
}

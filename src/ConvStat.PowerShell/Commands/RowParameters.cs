using System.Text.RegularExpressions;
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
        if (given.NameProperty is not null && given.ValueProperty is null)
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
        if (given.Period is not null && given.TimeProperty is null)
            throw ErrorRecords.InvalidParameter(
                "-Period needs -TimeProperty, which names the column that dates each row."
            );

        var options = new RowOptions
        {
            NameProperty = Clean(given.NameProperty),
            ValueProperty = Clean(given.ValueProperty),
            CountProperty = Clean(given.CountProperty),
            GroupBy = [.. (given.GroupBy ?? []).Select(Names.Clean)],
            TimeProperty = Clean(given.TimeProperty),
            Period = given.Period is null ? null : Arguments.Choices<Period>([given.Period])[0],
            InOrder = given.InOrder,
            ClusterBy = Clean(given.ClusterBy),
            Missing = new(DurationLiterals.Restore(given.MissingValue, given.MyInvocation)),
            Zero = new(DurationLiterals.Restore(given.ZeroValue, given.MyInvocation)),
            RoundTo = Arguments.Positive(
                given.MyInvocation.BoundParameters.ContainsKey(nameof(given.RoundTo)) ? given.RoundTo : null,
                nameof(given.RoundTo)
            ),
            Culture = given.Culture,
            Joint = joint,
            Wanted = properties?.Select(Names.Clean).ToList(),
            RequiresWanted = properties is not null,
            Computed =
            [
                .. (given.NameProperty is null ? properties ?? [] : [])
                    .Append(given.ValueProperty)
                    .OfType<string>()
                    .Select(Names.Clean)
                    .Select(ComputedColumn.Parse)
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
            nameof(given.Period),
            nameof(given.ClusterBy),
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

using System.Management.Automation;
using System.Text.RegularExpressions;
using ConvStat.Criteria;
using ConvStat.Data.Values;
using ConvStat.Findings;
using ConvStat.Hypotheses;
using ConvStat.Methods;
using ConvStat.Methods.Allowances;
using ConvStat.Rank;
using ConvStat.Results;
using ConvStat.Simulation;
using static ConvStat.PowerShell.Binding.StoredObject;

namespace ConvStat.PowerShell.Binding;

/// <summary>Takes results as they are, or rebuilds them after remoting, CLIXML or JSON.</summary>
internal static class StoredResults
{
    public static IEnumerable<object> Read(object? input) =>
        PSValues.Unwrap(input) switch
        {
            null => [],
            var live
            and (
                ConvolutionTestResult
                or ConvolutionCheckResult
                or CovarianceRankResult
                or PowerResult
                or SampleSizeResult
                or StageContribution
                or ChangePoint
            ) => [live],

            var other => PSValues.Items(other)?.SelectMany(Read)
                ?? Rebuild(new(other)) switch
                {
                    // Version 1.2 stored a check without its groups.
                    ConvolutionCheckResult { Groups.Count: 0, Results.Count: > 0 } check =>
                    [
                        .. check.Results,
                        .. check.Contributions,
                    ],
                    var result => [result],
                },
        };

    private static object Rebuild(StoredObject stored)
    {
        try
        {
            if (stored.Has("Hypothesis"))
                return Test(stored);
            if (stored.Has("ExitCode") && stored.Has("Summary"))
                return Check(stored);
            if (stored.Has("PValue") && stored.Has("Before"))
                return new ChangePoint(
                    stored.Text("Group"),
                    (stored.Optional<DateTime>("Time")?.ToUniversalTime(), stored.Optional<long>("Row")),
                    (stored.Get<double>("Before"), stored.Get<double>("After")),
                    stored.Text("Unit"),
                    stored.Get<double>("PValue"),
                    stored.Get<string>("Finding")
                );
            if (stored.Has("MeanContribution"))
                return new StageContribution(
                    stored.Text("Group"),
                    stored.Get<string>("Stage"),
                    stored.Get<double>("Percent"),
                    (Value(stored, "Contribution"), stored.Value("Lower"), stored.Value("Upper")),
                    stored.Get<double>("MeanContribution"),
                    stored.Get<bool>("HasBaseline")
                );
            if (stored.Has("GcdDegree"))
                return Rank(stored);
            if (stored.Has("RejectionRate"))
                return Power(
                    stored,
                    new(stored.Get<double>("RejectionRate"), stored.Get<long>("Replicates")),
                    stored.Get<bool>("NullIsTrue")
                );
            if (stored.Has("Power") && stored.Has("LeftSize"))
                return new SampleSizeResult(
                    Power(
                        stored,
                        Rate.WithLower(stored.Get<double>("Power"), stored.Get<double>("Lower")),
                        nullIsTrue: false
                    )
                );
        }
        catch (InvalidCastException fault)
        {
            throw new ConvStatException(
                ErrorId.UnsupportedResult,
                "A result has lost some of its properties. Pipe it in whole; store it with Export-Clixml, or ConvertTo-Json -Depth 4.",
                fault
            );
        }
        throw new ConvStatException(
            ErrorId.UnsupportedResult,
            $"A report cannot show a {PSObject.AsPSObject(stored.Source).TypeNames[0]}. Pipe in the results of a test, Find-ChangePoint, Get-StageContribution, Get-CovarianceRank, "
                + "Invoke-PowerSimulation or Find-SampleSize, without -Quiet or a Format command."
        );
    }

    private static ConvolutionTestResult Test(StoredObject s)
    {
        // The sides are stored as one text. A name may hold the sign too, which only moves where a legend is cut.
        string[] sides = s.Get<string>("Hypothesis").Split([" ~ "], 2, StringSplitOptions.None);
        var variables = s.List("Variables", PSValues.Label);
        double left = Parts(sides[0], variables),
            right = Parts(sides[^1], variables);
        var kind = s.Has("DecidedBy") ? s.Optional<FindingKind>("Finding") : KindInVerdict(s.Text("Verdict") ?? "");
        var question =
            s.Get<TestKind>("Test") != TestKind.Equality ? Question.Other
            : sides[^1].StartsWith("baseline ", StringComparison.Ordinal) && sides[^1] != variables.LastOrDefault()
                ? Question.Baseline
            : left != right || kind is FindingKind.MoreThanSum or FindingKind.LessThanSum ? Question.Stages
            : Question.Other;
        return new(
            new(
                s.Get<TestKind>("Test"),
                MethodCatalog.Named(s.Get<string>("Method")),
                sides[0],
                sides[^1],
                s.Text("Group"),
                s.Get<double>("Alpha"),
                new(s.Get<double>("Statistic"), s.Get<double>("DegreesOfFreedom"), s.Get<double>("PValue"))
            )
            {
                AdjustedPValue = s.Get<double>("AdjustedPValue"),
                StoredVerdict = s.Text("Verdict") ?? "",
                DecidedBy = s.Optional<CriterionName>("DecidedBy"),
                Finding = kind is null ? null : Finding.Of(kind.Value),
                DiffersOtherWay = kind is not null && !s.Get<bool>("Rejected"),
                Unit = s.Text("Unit"),
                // Version 1.2 and earlier took the values of any log for times.
                AreTimes = s.Optional<bool>("AreTimes") ?? (s.Has("Timeline") || kind == FindingKind.MoreThanSum),
                StoredConclusion = s.Optional<Conclusion>("Conclusion"),
                Estimates = s.Has("Estimates") ? Estimates(new(PSValues.Field(s.Source, "Estimates"))) : null,
                Episode = s.Has("Episode") ? Episode(new(PSValues.Field(s.Source, "Episode"))) : null,
                Within = s.Text("Within") is { } within ? AllowanceText.Read([within]) : null,
                Correlated = s.Optional<bool>("Correlated") ?? false,
                Direction = s.Optional<Direction>("Direction"),
                Tolerance = s.Optional<double>("Tolerance"),
                MeanDifference = s.Get<double>("MeanDifference"),
                Size = s.Has("Gap") ? Size(s) : null,
                DesignEffect = s.Optional<double>("DesignEffect"),
                Blocks = s.Optional<int>("Blocks"),
                Timeline = s.Objects("Timeline", Entry) is { Count: > 0 } timeline ? timeline : null,
                Clusters = s.Objects("Clusters", row => new ClusterDifference(
                    row.Text("Label"),
                    row.Text("SampleSizes") is { } sizes
                        ? Regex.Matches(sizes, "[0-9]+").Cast<Match>().Select(size => To<long>(size.Value))
                        : [],
                    row.Get<double>("MeanDifference")
                ))
                    is { Count: > 0 } clusters
                    ? clusters
                    : null,
                Variables = variables,
                Question = question,
                Sign = question == Question.Stages && left >= right ? -1 : 1,
                SampleSizes = s.List("SampleSizes", To<long>),
                Discarded = s.Get<long>("Discarded"),
                Missing = s.Get<long>("Missing"),
                Cells = s.Objects("Cells", Cell) is { Count: > 0 } cells ? cells : throw new InvalidCastException(),
                Warnings = s.List("Warnings", PSValues.Label),
                NotTested = NotTested(s),
            }
        );
    }

    /// <summary>How many parts a side has, which tells a total from its stages.</summary>
    private static double Parts(string side, IReadOnlyList<string> variables)
    {
        try
        {
            var formula = FormulaParser.Parse([side], variables, takesAnyName: true);
            return Roles.Parts(formula.Terms.Count, formula.Tree is null);
        }
        catch (ConvStatException)
        {
            return 1; // The word "baseline" before a side makes it unreadable, and such a side has no stages.
        }
    }

    private static ConvolutionCheckResult Check(StoredObject s) =>
        new(
            s.Get<int>("ExitCode"),
            s.Get<string>("Summary"),
            s.Objects("Groups", Group) ?? new([]),
            s.Objects("Results", Test) ?? new([]),
            s.Objects("Contributions", item => Rebuild(item) as StageContribution ?? throw new InvalidCastException())
                ?? new([]),
            NotTested(s),
            s.Text("Report")
        );

    private static ConvolutionCheckGroup Group(StoredObject s) =>
        new(s.Text("Group"), s.Get<GroupStatus>("Status"), s.Text("Finding") ?? "")
        {
            Before = s.Optional<double>("Before"),
            After = s.Optional<double>("After"),
            Unit = s.Text("Unit"),
            Since = s.Optional<DateTime>("Since")?.ToUniversalTime(),
            Stage = s.Text("Stage"),
            Observations = s.Get<long>("Observations"),
            FirstReported = s.Optional<DateTime>("FirstReported")?.ToUniversalTime(),
        };

    private static ValueList<UntestedItem> NotTested(StoredObject s) =>
        s.Objects("NotTested", item => new UntestedItem(item.Text("Name") ?? "", item.Get<string>("Reason")))
        ?? new([]);

    /// <summary>Version 1.2 and earlier stored the kind of a difference only in words.</summary>
    private static FindingKind? KindInVerdict(string verdict) =>
        verdict.Contains("A stage may be missing.") ? FindingKind.MoreThanSum
        : verdict.Contains("The units seem to differ") ? FindingKind.Units
        : null;

    private static DifferenceSize Size(StoredObject s) =>
        new(
            s.Get<double>("Gap"),
            Value(s, "GapAt"),
            s.Get<double>("GapLower"),
            s.Get<double>("GapUpper"),
            s.Objects("Percentiles", Percentile) ?? new([])
        )
        {
            MeanInterval = s.Has("MeanDifferenceLower")
                ? (s.Get<double>("MeanDifferenceLower"), s.Get<double>("MeanDifferenceUpper"))
                : null,
        };

    private static PercentileComparison Percentile(StoredObject s) =>
        new(
            s.Get<double>("Percent"),
            (Value(s, "Left"), s.Value("LeftLower"), s.Value("LeftUpper")),
            (Value(s, "Right"), s.Value("RightLower"), s.Value("RightUpper"))
        );

    private static FamilyEstimates Estimates(StoredObject s) =>
        new(
            s.Get<CountFamily>("Family"),
            s.Get<double>("Mean"),
            s.Optional<long>("Trials"),
            s.Optional<double>("Size")
        );

    private static Episode Episode(StoredObject s) =>
        new(
            s.Optional<DateTime>("From")?.ToUniversalTime(),
            s.Optional<DateTime>("To")?.ToUniversalTime(),
            s.Get<double>("MeanDifference"),
            s.Get<string>("When")
        );

    private static TimelineEntry Entry(StoredObject s) =>
        new(
            s.Get<DateTime>("From").ToUniversalTime(),
            s.Get<DateTime>("To").ToUniversalTime(),
            s.Optional<double>("Left"),
            s.Optional<double>("Right")
        );

    private static ComparisonCell Cell(StoredObject s) =>
        new(
            (Value(s, "From"), Value(s, "To")),
            s.Get<bool>("OpenEnded"),
            (s.Get<double>("Left"), s.Get<double>("Right")),
            (s.Get<double>("LeftStandardError"), s.Get<double>("RightStandardError"), s.Get<double>("StandardError"))
        );

    private static decimal Value(StoredObject s, string name) => s.Value(name) ?? throw new InvalidCastException();

    private static CovarianceRankResult Rank(StoredObject s) =>
        new(
            new RankResultData(
                s.Get<string>("Model"),
                s.Text("Group"),
                s.Get<int>("Rank"),
                s.Get<int>("MaxRank"),
                s.Get<int>("GcdDegree"),
                s.Get<int>("ZeroCells")
            )
            {
                LowerBound = s.Optional<int>("LowerBound"),
                NumericRank = s.Get<int>("NumericRank"),
                SuggestedRank = s.Get<int>("SuggestedRank"),
                Eigenvalues = s.List("Eigenvalues", To<double>),
                Covariance = new([]),
                Roots = s.List("Roots", root => Root(new(root))),
                MinimumRootDistance = s.Optional<double>("MinimumRootDistance"),
            }
        );

    private static PolynomialRoot Root(StoredObject s) =>
        new(s.Get<string>("Variable"), new(s.Get<double>("Real"), s.Get<double>("Imaginary")));

    private static PowerResult Power(StoredObject s, Rate rate, bool nullIsTrue) =>
        new(
            new ScenarioSummary(
                s.Get<string>("Name"),
                StoredScenarios.Model(s),
                s.List("LeftSize", To<long>),
                s.List("RightSize", To<long>),
                nullIsTrue,
                s.Get<double>("Alpha"),
                s.Optional<long>("Seed")
            ),
            new(s.Get<TestKind>("Test"), MethodCatalog.Named(s.Get<string>("Method")), s.Optional<int>("Rank")),
            rate
        );
}
